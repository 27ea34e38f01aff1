package io.latchkey.provider.ldap;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPResult;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchResultEntry;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.AuthenticationResult;
import io.latchkey.spi.AuthenticationResult.Authenticated;
import io.latchkey.spi.AuthenticationResult.Invalid;
import io.latchkey.spi.AuthenticationResult.Rejected;
import io.latchkey.spi.AuthenticationResult.Unavailable;
import io.latchkey.spi.Authenticator;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Text;
import java.util.List;
import java.util.Set;
import org.jboss.logging.Logger;

/** Signs on one API's users: searches for the user's entry, then binds as it. */
final class LdapAuthenticator implements Authenticator {
    private static final Logger LOG = Logger.getLogger(LdapAuthenticator.class);
    private static final int MAX_REASON = 1000;

    // How servers say "wrong password", "no password", "locked" and "no such entry". Anything else is an outage.
    private static final Set<Integer> BIND_REFUSALS = Set.of(
            ResultCode.INVALID_CREDENTIALS_INT_VALUE,
            ResultCode.INAPPROPRIATE_AUTHENTICATION_INT_VALUE,
            ResultCode.CONSTRAINT_VIOLATION_INT_VALUE,
            ResultCode.UNWILLING_TO_PERFORM_INT_VALUE,
            ResultCode.NO_SUCH_OBJECT_INT_VALUE);

    private final String api;
    private final Directory directory;
    private final Users users;
    private final Groups groups;

    LdapAuthenticator(String api, Directory directory, Users users, Groups groups) {
        this.api = api;
        this.directory = directory;
        this.users = users;
        this.groups = groups;
    }

    @Override
    public AuthenticationResult authenticate(AuthenticationRequest request, boolean enablePasswordChange) {
        // A bind with an empty password is an anonymous one, and may succeed (RFC 4513 section 5.1.2).
        if (request.password().isEmpty() || request.username().isBlank()) {
            return Rejected.WRONG_CREDENTIALS;
        }
        try {
            return directory.onFirstWorkingServer(connection -> signOn(connection, request, enablePasswordChange));
        } catch (LDAPException e) {
            return new Unavailable(Text.printable("LDAP: " + e.getMessage(), MAX_REASON));
        }
    }

    private AuthenticationResult signOn(
            LDAPConnection connection, AuthenticationRequest request, boolean enablePasswordChange)
            throws LDAPException {
        List<SearchResultEntry> found = users.find(connection, request.username());
        if (found.size() != 1) {
            return rejectUnknown(connection, found);
        }
        Entry entry = found.get(0);
        if (!bind(connection, entry.getDN(), request.password())) {
            return Rejected.WRONG_CREDENTIALS;
        }
        // Read the groups first: if that failed after a password change, the caller would not learn of the change.
        Authenticated user = describe(connection, entry);
        return enablePasswordChange ? changePassword(connection, entry, request, user) : user;
    }

    private Rejected rejectUnknown(LDAPConnection connection, List<SearchResultEntry> found) throws LDAPException {
        if (!found.isEmpty()) {
            LOG.warnf(
                    "%s: userFilter finds several entries for one name, among them %s",
                    api, Text.printable(found.get(0).getDN(), MAX_REASON));
        }
        // Bind anyway, so that an unknown name takes about as long to refuse as a wrong password.
        bind(connection, "cn=latchkey-no-such-user," + users.baseDn(), Secret.of("none"));
        return Rejected.WRONG_CREDENTIALS;
    }

    private static boolean bind(LDAPConnection connection, String dn, Secret password) throws LDAPException {
        try {
            connection.bind(dn, password.reveal());
            return true;
        } catch (LDAPException e) {
            if (BIND_REFUSALS.contains(e.getResultCode().intValue())) {
                return false;
            }
            throw e;
        }
    }

    private Authenticated describe(LDAPConnection connection, Entry entry) throws LDAPException {
        String identifier = users.identifier(entry);
        // Search as the service account, because many directories do not let users read groups.
        directory.bindForSearch(connection);
        return Authenticated.of(identifier, groups.rolesOf(connection, entry, identifier))
                .withGlobals(users.globalsOf(entry))
                .withEmail(users.email(entry));
    }

    private static AuthenticationResult changePassword(
            LDAPConnection connection, Entry entry, AuthenticationRequest request, Authenticated user)
            throws LDAPException {
        Secret newPassword = request.newPassword();
        // Without a new password, the server would generate one that the user never sees (RFC 3062 section 2.1).
        if (newPassword == null || newPassword.isEmpty()) {
            return new Invalid("new_password", "must not be empty");
        }
        if (!bind(connection, entry.getDN(), request.password())) {
            return Rejected.WRONG_CREDENTIALS;
        }
        LDAPResult result =
                PasswordChange.offeredBy(connection).send(connection, entry.getDN(), request.password(), newPassword);
        ResultCode code = result.getResultCode();
        if (code.equals(ResultCode.SUCCESS)) {
            return user.withPasswordChanged(true);
        }
        // Returned and not thrown, because a change that may have happened must not be sent to the next server.
        if (!PasswordChange.isRefusal(code)) {
            return new Unavailable("LDAP: the password change may or may not have been made: " + code);
        }
        String why = result.getDiagnosticMessage() == null ? code.getName() : result.getDiagnosticMessage();
        return new Invalid("new_password", "the directory refused the change: " + Text.printable(why, MAX_REASON));
    }
}
