import java.net.URL;
import notification.*;

/** Calls the ten operations through a client that wsimport generated, and prints what it reads. */
public class TenOperations {
    public static void main(String[] arguments) throws Exception {
        Notification hub = new NotificationService(new URL(arguments[0])).getNotificationPort();
        String token = arguments[1], team = "Ratownik 13", time = "20250616120000";

        print("duty", hub.sendTeamMembersFromSWD(token, team, time, "Lekarka Fikcyjna", "Lekarz",
                null, null, null, null, null, null, "login").getStatus());
        print("crew", hub.getTeamMembersFromLPR(token, team, time).getTeamMemberName01());
        print("login", hub.sendMedicalTabletLoginInfo(token, team, time, "T1", time).getStatus());
        print("logout", hub.sendMedicalTabletLogoutInfo(token, team, time, "T1", time).getStatus());
        for (HemsTeam each : hub.getAllHemsInfo(token)) {
            print(each.getTeamName(), each.getAirportHome());
        }
        for (EmsTeam each : hub.getAllEMSInfo(token)) {
            print(each.getTeamName(), each.getAircraftCallSign());
        }
        print("tablet", hub.sendStatusFromMedicalTablet(token, team, "1", "3", time)
                .getStatusDiscription());
        print("order", hub.sendHEMSRequest(token, "R12", time, "Ból & duszność", null, "54", "M",
                null, null, "Łomianki", null, null, null, null, null, null, "52.33", "20.88",
                null, null, null, null, null, "Z/2", null).getRequestNumber());
        print("transport", hub.sendEMSRequest(token, "Samolot 1", time, "S", "Warszawa", "EPWA",
                "Kraków", "EPKK", "Z/3", null).getAdditionalDataValue());
        print("accepted", hub.checkRequest(token, "1", time).getStatus());
        print("undecided", hub.checkRequest(token, "Z/2", time).getStatus());
        try {
            hub.getAllHemsInfo("wrong");
        } catch (javax.xml.ws.soap.SOAPFaultException fault) {
            print("fault", fault.getFault().getFaultCodeAsQName().getLocalPart());
        }
    }

    private static void print(String name, String value) {
        System.out.println(name + "=" + value);
    }
}
