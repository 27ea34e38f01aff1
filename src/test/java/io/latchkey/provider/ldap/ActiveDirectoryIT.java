package io.latchkey.provider.ldap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;

import io.latchkey.provider.SignOns;
import io.latchkey.testing.Server;
import io.restassured.path.json.JsonPath;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ActiveDirectoryIT {
    private static final String PASSWORD = "Directory-password-1";

    @AutoClose
    private static Samba samba;

    @BeforeAll
    static void startDomainController() throws Exception {
        samba = new Samba();
    }

    @Test
    void changesAPasswordAndEndsTheEarlierTokens() throws Exception {
        samba.addUser("ann", PASSWORD);
        SignOns api = create(Map.of());
        String earlier = api.api().signOn("ANN", PASSWORD);
        String newPassword = "A \"quoted\" pässword, 2 € 🔑";

        api.changePassword("ann", PASSWORD, newPassword).then().statusCode(200).body("passwordChanged", equalTo(true));

        api.whoami(earlier).then().statusCode(401);
        api.signOn("ann", PASSWORD).then().statusCode(401);
        api.signOn("ann", newPassword).then().statusCode(200);
    }

    @ParameterizedTest
    @CsvSource({"bob, Ab1, too short", "cat, onlylowercase, complexity", "dan, " + PASSWORD + ", already used"})
    void aChangeAgainstTheDomainsPolicyIs400AndEndsNothing(String user, String newPassword, String reason)
            throws Exception {
        samba.addUser(user, PASSWORD);
        SignOns api = create(Map.of());
        String earlier = api.api().signOn(user, PASSWORD);

        api.changePassword(user, PASSWORD, newPassword)
                .then()
                .statusCode(400)
                .body("errorMessage", containsString(reason));

        api.whoami(earlier).then().statusCode(200);
        api.signOn(user, PASSWORD).then().statusCode(200);
    }

    @ParameterizedTest
    @CsvSource({"objectGUID, eve", "objectSid, fay"})
    void aBinaryIdentifierReadsAsInTheDomainsOwnToolAndSurvivesARename(String attribute, String user) throws Exception {
        samba.addUser(user, PASSWORD);
        SignOns api =
                create(Map.of("userIdAttribute", attribute, "globalMapping", "objectguid => guid\nobjectSid => sid"));

        JsonPath caller = api.whoami(api.api().signOn(user, PASSWORD)).jsonPath();

        assertThat(samba.show(user).lines())
                .contains(
                        attribute + ": " + caller.getString("userIdentifier"),
                        "objectGUID: " + caller.getString("globals.guid"),
                        "objectSid: " + caller.getString("globals.sid"));
        samba.rename(user, user + "2");
        api.basic(user + "2", PASSWORD).then().body("userIdentifier", equalTo(caller.getString("userIdentifier")));
    }

    @Test
    void nestedGroupsCountOnlyWithTheChainFilterAndThePrimaryGroupNever() throws Exception {
        samba.addUser("gus", PASSWORD);
        samba.addGroup("clerks", "gus");
        samba.addGroup("staff", "clerks");
        String roles = "%s => Read only\n%s => Full access\n%s => Primary"
                .formatted(Samba.dn("clerks"), Samba.dn("staff"), Samba.dn("Domain Users"));
        SignOns api = create(Map.of("roleMapping", roles));
        api.api().createRole("Primary", "**", "read");

        api.signOn("gus", PASSWORD).then().body("roleNames", contains("Read only"));

        api.saveSettings(Map.of("groupBaseDn", Samba.DOMAIN, "groupFilter", "(member:1.2.840.113556.1.4.1941:={dn})"))
                .then()
                .statusCode(200);
        api.signOn("gus", PASSWORD).then().body("roleNames", containsInAnyOrder("Read only", "Full access"));
    }

    @Test
    void anUnknownUserAndAWrongPasswordAre401() {
        SignOns api = create(Map.of());

        api.signOn("nobody", PASSWORD).then().statusCode(401);
        api.signOn("service", "Wrong-password-1").then().statusCode(401);
    }

    private static SignOns create(Map<String, String> more) {
        return SignOns.create(Server.shared(), "ldap", samba.settings(more));
    }
}
