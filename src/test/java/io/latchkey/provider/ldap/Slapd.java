package io.latchkey.provider.ldap;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.Modification;
import com.unboundid.ldap.sdk.ModificationType;
import com.unboundid.ldap.sdk.RDN;
import io.latchkey.testing.Certificates;
import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** A real OpenLDAP on loopback, with the groups "readers" and "writers" and a certificate for 127.0.0.1 alone. */
final class Slapd implements AutoCloseable {
    static final String PEOPLE = "ou=people,dc=example,dc=org";
    static final String GROUPS = "ou=groups,dc=example,dc=org";
    static final String SERVICE = "cn=service,dc=example,dc=org";
    static final String SERVICE_PASSWORD = "service-password";

    final int port = Ports.free();
    final int tlsPort = Ports.free();

    private final Path home = Scratch.directory("slapd");
    private final Child process;
    private final LDAPConnection root;

    Slapd() throws Exception {
        String slapd = Programs.require("slapd").toString();
        newCertificate("server");
        String config = Path.of("src/test/resources/providers/slapd.conf")
                .toAbsolutePath()
                .toString();
        String urls = "ldap://127.0.0.1:%d ldaps://127.0.0.1:%d".formatted(port, tlsPort);
        process = Programs.start(home, Map.of(), slapd, "-d", "none", "-f", config, "-h", urls);
        Ports.awaitListening(port);
        root = new LDAPConnection("127.0.0.1", port, "cn=root,dc=example,dc=org", "root-password");
        root.add("dn: dc=example,dc=org", "objectClass: domain", "dc: example");
        root.add("dn: " + PEOPLE, "objectClass: organizationalUnit", "ou: people");
        root.add("dn: " + GROUPS, "objectClass: organizationalUnit", "ou: groups");
        root.add(
                "dn: " + SERVICE,
                "objectClass: person",
                "cn: service",
                "sn: service",
                "userPassword: " + SERVICE_PASSWORD);
        root.add(
                "dn: cn=policy,dc=example,dc=org",
                "objectClass: device",
                "objectClass: pwdPolicy",
                "cn: policy",
                "pwdAttribute: userPassword",
                "pwdCheckQuality: 2",
                "pwdMinLength: 8");
        for (String group : new String[] {"readers", "writers"}) {
            root.add(
                    "dn: cn=" + group + "," + GROUPS,
                    "objectClass: groupOfNames",
                    "cn: " + group,
                    "member: " + SERVICE);
        }
    }

    /** Settings that work against a directory like this one at that port. */
    static Map<String, String> settings(int port, Map<String, String> more) {
        var settings = new HashMap<>(Map.of(
                "url", "ldap://127.0.0.1:" + port,
                "bindDn", SERVICE,
                "bindPassword", SERVICE_PASSWORD,
                "userBaseDn", PEOPLE,
                "groupBaseDn", GROUPS,
                "roleMapping", "Readers => Read only\nCN=writers, OU=groups, DC=example, DC=org => Full access"));
        settings.putAll(more);
        return settings;
    }

    void addUser(String uid, String password, String... groups) throws LDAPException {
        Entry user = new Entry(new RDN("uid", uid) + "," + PEOPLE);
        user.addAttribute("objectClass", "inetOrgPerson");
        user.addAttribute("uid", uid);
        user.addAttribute("cn", uid);
        user.addAttribute("sn", "Shared");
        user.addAttribute("mail", "someone@example.org");
        user.addAttribute("departmentNumber", "7", "9");
        user.addAttribute("userPassword", password);
        root.add(user);
        for (String group : groups) {
            root.modify("cn=" + group + "," + GROUPS, new Modification(ModificationType.ADD, "member", user.getDN()));
        }
    }

    String certificate() throws Exception {
        return Files.readString(home.resolve("server.pem"));
    }

    String newCertificate(String name) throws Exception {
        return Certificates.create(home, name, "127.0.0.1");
    }

    @Override
    public void close() {
        root.close();
        process.close();
    }
}
