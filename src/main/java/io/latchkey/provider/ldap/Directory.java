package io.latchkey.provider.ldap;

import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPConnectionOptions;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPURL;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.extensions.StartTLSExtendedRequest;
import io.latchkey.spi.InvalidSettingException;
import io.latchkey.spi.Secret;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.net.SocketFactory;
import javax.net.ssl.SSLSocketFactory;

/** The servers of one directory. Each sign-on opens its own connection, so none inherits another user's bind. */
final class Directory {
    private static final Pattern SPACES = Pattern.compile("\\s+");
    private static final int CONNECT_MILLIS = 3000;
    private static final int RESPONSE_MILLIS = 4000;

    private final List<LDAPURL> servers;
    private final boolean startTls;
    private final SSLSocketFactory tls;
    private final String bindDn;
    private final Secret bindPassword;

    private Directory(LdapSettings settings) throws InvalidSettingException {
        servers = servers(settings.text("url"));
        startTls = Boolean.parseBoolean(settings.text("startTls"));
        tls = Tls.trusting(settings.text("caCertificate"));
        // bindDn need not be a DN, because Active Directory also accepts user@domain.
        bindDn = settings.text("bindDn");
        bindPassword = settings.secret("bindPassword");
    }

    static Directory of(LdapSettings settings) throws InvalidSettingException {
        Directory directory = new Directory(settings);
        boolean ldaps = isLdaps(directory.servers.get(0));
        if (directory.servers.stream().anyMatch(server -> isLdaps(server) != ldaps)) {
            throw new InvalidSettingException("url", "must not mix ldap:// and ldaps://");
        }
        if (ldaps && directory.startTls) {
            throw new InvalidSettingException("startTls", "is for ldap:// only; ldaps:// is encrypted already");
        }
        if (!ldaps && !directory.startTls && !settings.text("caCertificate").isEmpty()) {
            throw new InvalidSettingException("caCertificate", "has no effect without ldaps:// or startTls");
        }
        if (directory.bindDn.isEmpty() != directory.bindPassword.isEmpty()) {
            throw new InvalidSettingException(
                    directory.bindDn.isEmpty() ? "bindDn" : "bindPassword", "bindDn and bindPassword go together");
        }
        return directory;
    }

    /** What a sign-on does on a connection. If it throws, it is repeated on the next server. */
    interface Conversation<T> {
        T run(LDAPConnection connection) throws LDAPException;
    }

    /** Tries the servers in order. A server can accept a connection and a bind and still hang, so any failure counts. */
    <T> T onFirstWorkingServer(Conversation<T> conversation) throws LDAPException {
        List<String> failures = new ArrayList<>();
        for (LDAPURL server : servers) {
            String step = bindDn.isEmpty() ? "could not connect: " : "could not connect and bind as bindDn: ";
            try (LDAPConnection connection = connect(server)) {
                step = "";
                return conversation.run(connection);
            } catch (LDAPException e) {
                failures.add(server + ": " + step + e.getMessage());
            }
            if (Thread.currentThread().isInterrupted()) {
                break;
            }
        }
        throw new LDAPException(ResultCode.UNAVAILABLE, String.join("; ", failures));
    }

    /** Binds as the service account, or anonymously if there is none. */
    void bindForSearch(LDAPConnection connection) throws LDAPException {
        connection.bind(bindDn, bindPassword.reveal());
    }

    private LDAPConnection connect(LDAPURL server) throws LDAPException {
        LDAPConnectionOptions options = new LDAPConnectionOptions();
        options.setConnectTimeoutMillis(CONNECT_MILLIS);
        options.setResponseTimeoutMillis(RESPONSE_MILLIS);
        options.setSSLSocketVerifier(new HandshakeCheck());
        SocketFactory sockets = isLdaps(server) ? tls : SocketFactory.getDefault();
        LDAPConnection connection = new LDAPConnection(sockets, options, server.getHost(), server.getPort());
        try {
            if (startTls) {
                ResultCode code = connection
                        .processExtendedOperation(new StartTLSExtendedRequest(tls))
                        .getResultCode();
                if (!code.equals(ResultCode.SUCCESS)) {
                    throw new LDAPException(code, "StartTLS was refused: " + code);
                }
            }
            if (!bindDn.isEmpty()) {
                bindForSearch(connection);
            }
            return connection;
        } catch (LDAPException | RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    private static List<LDAPURL> servers(String setting) throws InvalidSettingException {
        List<LDAPURL> servers = new ArrayList<>();
        for (String url : SPACES.splitAsStream(setting).toList()) {
            try {
                LDAPURL server = new LDAPURL(url);
                boolean bare =
                        server.getBaseDN().isNullDN() && !url.contains("?") && !url.contains("@") && !url.contains(",");
                if (!server.hostProvided()
                        || !bare
                        || !(isLdaps(server) || server.getScheme().equals("ldap"))) {
                    throw badUrl();
                }
                servers.add(server);
            } catch (LDAPException e) {
                throw badUrl();
            }
        }
        return servers;
    }

    private static InvalidSettingException badUrl() {
        return new InvalidSettingException(
                "url", "must be ldap://host or ldaps://host, with an optional port and nothing after it");
    }

    private static boolean isLdaps(LDAPURL server) {
        return server.getScheme().equals("ldaps");
    }
}
