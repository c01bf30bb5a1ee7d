import java.io.*;
import java.util.*;
import javax.jws.WebService;
import javax.xml.ws.Endpoint;
import notification.*;

/**
 * A stand-in for Aplikacja Lotnisko on JAX-WS, generated from our WSDL, with one helicopter.
 * The test plays the pilot with "name=value" lines on stdin, and reads what arrived on stdout.
 * Unlike the hub, it says "ok" to CheckRequest whatever the decision, and never shows status 12.
 */
@WebService(endpointInterface = "notification.Notification", targetNamespace = "http://notification/",
        serviceName = "NotificationService", portName = "NotificationPort", wsdlLocation = "served.wsdl")
public class Lotnisko implements Notification {
    private static final Map<String, String> pilot = Collections.synchronizedMap(new HashMap<>());
    private int lastNumber = 500;

    public static void main(String[] arguments) throws IOException {
        Endpoint.publish(arguments[0], new Lotnisko());
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
        for (String line; (line = input.readLine()) != null; ) {
            pilot.put(line.split("=", 2)[0], line.split("=", 2)[1]);
        }
        System.exit(0);
    }

    private static Ack heard(String... words) {
        System.out.println(String.join("|", words));
        Ack ack = new Ack();
        ack.setStatus("ok");
        return ack;
    }

    private static StatusAck saying(String wording) {
        StatusAck ack = new StatusAck();
        ack.setStatus("ok");
        ack.setStatusDiscription(wording);
        return ack;
    }

    private synchronized OrderAck take(String team, String number, String place) {
        heard("order", team, number, place);
        OrderAck ack = new OrderAck();
        ack.setStatus("ok");
        ack.setRequestNumber(String.valueOf(++lastNumber));
        return ack;
    }

    public List<HemsTeam> getAllHemsInfo(String token) {
        HemsTeam team = new HemsTeam();
        team.setTeamName("RATOWNIK 13");
        team.setTeamStatus(pilot.getOrDefault("status", "11"));
        team.setLastTimeTeamChanged(pilot.get("crewChanged"));
        return List.of(team);
    }

    public List<EmsTeam> getAllEMSInfo(String token) {
        return List.of();
    }

    public Crew getTeamMembersFromLPR(String token, String team, String time) {
        Crew crew = new Crew();
        crew.setTeamMemberName01(pilot.get("doctor"));
        return crew;
    }

    public StatusAck checkRequest(String token, String number, String time) {
        return saying(pilot.getOrDefault(number, "Wysłano do pilota"));
    }

    public StatusAck sendStatusFromMedicalTablet(String token, String team, String number,
            String status, String time) {
        heard("tablet", number, status);
        return saying(null);
    }

    public Ack sendTeamMembersFromSWD(String token, String team, String time, String name1,
            String role1, String name2, String role2, String name3, String role3, String name4,
            String role4, String type) {
        return heard(type, name1);
    }

    public Ack sendMedicalTabletLoginInfo(String token, String team, String time, String id, String at) {
        return heard("tablet in", id);
    }

    public Ack sendMedicalTabletLogoutInfo(String token, String team, String time, String id, String at) {
        return heard("tablet out", id);
    }

    public OrderAck sendEMSRequest(String token, String team, String time, String reason, String from,
            String fromCode, String to, String toCode, String number, String info) {
        return take(team, number, to);
    }

    public OrderAck sendHEMSRequest(String token, String team, String time, String reason,
            String history, String age, String sex, String distance, String track, String city,
            String street, String building, String buildingNumber, String province, String county,
            String community, String latitude, String longitude, String centre, String dispatcher,
            String why, String calledAt, String info, String number, String landingSite) {
        return take(team, number, city);
    }
}
