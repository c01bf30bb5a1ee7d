import java.nio.file.*;
import java.util.*;
import javax.jws.WebService;
import javax.xml.ws.Endpoint;
import notification.*;

/** The yardstick: JAX-WS with no database and no authentication, giving the hub's teams for ever. */
@WebService(endpointInterface = "notification.Notification", targetNamespace = "http://notification/",
        serviceName = "NotificationService", portName = "NotificationPort", wsdlLocation = "served.wsdl")
public class ConstantReplies extends Lotnisko {
    private final List<HemsTeam> teams = new ArrayList<>();
    private final StatusAck accepted = new StatusAck();

    /** The second argument is a file with a line for each team: its 31 values, between tabs. */
    public static void main(String[] arguments) throws java.io.IOException {
        try {
            Endpoint.publish(arguments[0], new ConstantReplies(Files.readAllLines(Path.of(arguments[1]))));
        } catch (ReflectiveOperationException error) {
            throw new IllegalStateException(error);
        }
    }

    private ConstantReplies(List<String> lines) throws ReflectiveOperationException {
        String[] order = HemsTeam.class.getAnnotation(javax.xml.bind.annotation.XmlType.class).propOrder();
        for (String line : lines) {
            HemsTeam team = new HemsTeam();
            String[] values = line.split("\t", -1);
            for (int place = 0; place < order.length; place++) {
                java.lang.reflect.Field field = HemsTeam.class.getDeclaredField(order[place]);
                field.setAccessible(true);
                field.set(team, values[place]);
            }
            teams.add(team);
        }
        accepted.setAdditionalDataDescription("");
        accepted.setAdditionalDataValue("H/R13/1/2025");
        accepted.setStatusDiscription("Zlecenie zrealizowane");
        accepted.setResponseTimeInt("20250616120000");
        accepted.setStatus("ok");
    }

    @Override
    public List<HemsTeam> getAllHemsInfo(String token) {
        return teams;
    }

    @Override
    public StatusAck checkRequest(String token, String number, String time) {
        return accepted;
    }
}
