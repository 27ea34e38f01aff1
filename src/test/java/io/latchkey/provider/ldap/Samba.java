package io.latchkey.provider.ldap;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.awaitility.Awaitility.await;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.Modification;
import com.unboundid.ldap.sdk.ModificationType;
import io.latchkey.testing.Certificates;
import io.latchkey.testing.Child;
import io.latchkey.testing.Ports;
import io.latchkey.testing.Programs;
import io.latchkey.testing.Scratch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Samba as an Active Directory domain controller. Its ports are fixed, so it takes a loopback address of its own. */
final class Samba implements AutoCloseable {
    static final String DOMAIN = "DC=example,DC=test";

    private static final int LDAPS_PORT = 636;
    private static final String ADMINISTRATOR_PASSWORD = "Root-password-1";
    private static final String SERVICE_PASSWORD = "Searching-password-1";

    private final Path home = Scratch.directory("samba");
    private final Path config = home.resolve("smb.conf");
    private final String address = loopbackAddress();
    private final String certificate;
    private final Child process;
    private final LDAPConnection administrator;

    Samba() throws Exception {
        String samba = Programs.require("samba").toString();
        if (!Programs.isRoot()) {
            throw Programs.missing("Samba's domain controller runs only as root");
        }
        certificate = Certificates.create(home, "server", address);
        Files.writeString(
                config,
                Files.readString(Path.of("src/test/resources/providers/smb.conf"))
                        .replace("@ADDRESS@", address)
                        .replace("@HOME@", home.toString()));
        tool(
                "domain",
                "provision",
                "--realm=EXAMPLE.TEST",
                "--domain=EXAMPLE",
                "--host-name=dc",
                "--host-ip=" + address,
                "--dns-backend=NONE",
                // The smallest schema is the quickest to load.
                "--base-schema=2008_R2_old",
                "--adminpass=" + ADMINISTRATOR_PASSWORD);
        process = Programs.start(
                samba,
                "--configfile=" + config,
                "--foreground",
                "--no-process-group",
                "--debug-stdout",
                "--model=single");
        var tls = Tls.trusting(certificate);
        administrator = await().atMost(Duration.ofSeconds(60))
                .failFast("Samba stopped; see target/it-logs", () -> !process.isAlive())
                .ignoreException(LDAPException.class)
                .until(() -> new LDAPConnection(tls, address, LDAPS_PORT), Objects::nonNull);
        administrator.bind("Administrator@example.test", ADMINISTRATOR_PASSWORD);
        // By default a password must be a day old before its user may change it.
        administrator.modify(DOMAIN, new Modification(ModificationType.REPLACE, "minPwdAge", "0"));
        addUser("service", SERVICE_PASSWORD);
    }

    static String dn(String name) {
        return "CN=" + name + ",CN=Users," + DOMAIN;
    }

    /** The settings that docs/providers.md gives for Active Directory. */
    Map<String, String> settings(Map<String, String> more) {
        var settings = new HashMap<>(Map.of(
                "url",
                "ldaps://" + address + ":" + LDAPS_PORT,
                "caCertificate",
                certificate,
                "bindDn",
                "service@example.test",
                "bindPassword",
                SERVICE_PASSWORD,
                "userBaseDn",
                DOMAIN,
                "userFilter",
                "(sAMAccountName={username})",
                "userIdAttribute",
                "objectGUID"));
        settings.putAll(more);
        return settings;
    }

    void addUser(String name, String password) throws LDAPException {
        Entry user = new Entry(dn(name));
        user.addAttribute("objectClass", "user");
        user.addAttribute("sAMAccountName", name);
        user.addAttribute("unicodePwd", ('"' + password + '"').getBytes(UTF_16LE));
        // An ordinary account that is enabled.
        user.addAttribute("userAccountControl", "512");
        administrator.add(user);
    }

    void addGroup(String name, String member) throws LDAPException {
        Entry group = new Entry(dn(name));
        group.addAttribute("objectClass", "group");
        group.addAttribute("member", dn(member));
        administrator.add(group);
    }

    void rename(String from, String to) throws LDAPException {
        administrator.modifyDN(dn(from), "CN=" + to, true);
        administrator.modify(dn(to), new Modification(ModificationType.REPLACE, "sAMAccountName", to));
    }

    /** The user's entry as Samba's own tool prints it, with GUIDs and SIDs as text. */
    String show(String user) {
        return tool("user", "show", user);
    }

    @Override
    public void close() {
        administrator.close();
        process.close();
    }

    private String tool(String... arguments) {
        return Programs.run(Stream.of(
                                Stream.of(Programs.require("samba-tool").toString()),
                                Stream.of(arguments),
                                Stream.of("--configfile=" + config))
                        .flatMap(part -> part)
                        .toArray(String[]::new))
                .successfulOutput();
    }

    /** Made from a free port's number, which differs between test runs on one machine. */
    private static String loopbackAddress() {
        int number = Ports.free();
        return "127.%d.%d.2".formatted(number >> 8, number & 0xFF);
    }
}
