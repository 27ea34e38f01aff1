package io.latchkey.provider.ldap;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPResult;
import com.unboundid.ldap.sdk.Modification;
import com.unboundid.ldap.sdk.ModificationType;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.extensions.PasswordModifyExtendedRequest;
import io.latchkey.spi.Secret;
import java.util.Set;

/** The request that changes a password, which differs between Active Directory and other directories. */
enum PasswordChange {
    /** The Password Modify operation (RFC 3062). */
    STANDARD,
    /** One modification that deletes the old unicodePwd and adds the new one (MS-ADTS section 3.1.1.3.1.5.1). */
    ACTIVE_DIRECTORY;

    private static final String CAPABILITIES = "supportedCapabilities";
    private static final String DOMAIN_SERVICES = "1.2.840.113556.1.4.800";
    private static final String LIGHTWEIGHT_SERVICES = "1.2.840.113556.1.4.1851";

    // A server that fails midway gives these, as does a proxy that stops waiting for the server behind it.
    // They are numbers because a native image cannot hold the library's objects in a constant.
    private static final Set<Integer> INTERRUPTED = Set.of(
            ResultCode.TIME_LIMIT_EXCEEDED_INT_VALUE,
            ResultCode.ADMIN_LIMIT_EXCEEDED_INT_VALUE,
            ResultCode.UNAVAILABLE_INT_VALUE,
            ResultCode.OTHER_INT_VALUE);

    /** Asks the server what it is. Active Directory tells everyone, so a server that refuses to tell is another kind. */
    static PasswordChange offeredBy(LDAPConnection connection) throws LDAPException {
        try {
            Entry root = connection.getEntry("", CAPABILITIES);
            boolean activeDirectory = root != null
                    && (root.hasAttributeValue(CAPABILITIES, DOMAIN_SERVICES)
                            || root.hasAttributeValue(CAPABILITIES, LIGHTWEIGHT_SERVICES));
            return activeDirectory ? ACTIVE_DIRECTORY : STANDARD;
        } catch (LDAPException e) {
            if (isRefusal(e.getResultCode())) {
                return STANDARD;
            }
            throw e;
        }
    }

    /** Whether a request that failed with this code certainly changed nothing. */
    static boolean isRefusal(ResultCode failure) {
        return !failure.isClientSideResultCode() && !INTERRUPTED.contains(failure.intValue());
    }

    /** The connection must be bound as the user, so that the directory applies its password policy. */
    LDAPResult send(LDAPConnection connection, String dn, Secret oldPassword, Secret newPassword) {
        try {
            return switch (this) {
                case STANDARD ->
                    connection.processExtendedOperation(
                            new PasswordModifyExtendedRequest(oldPassword.reveal(), newPassword.reveal()));
                case ACTIVE_DIRECTORY ->
                    connection.modify(
                            dn,
                            unicodePwd(ModificationType.DELETE, oldPassword),
                            unicodePwd(ModificationType.ADD, newPassword));
            };
        } catch (LDAPException e) {
            // The SDK returns some failures and throws others.
            return e.toLDAPResult();
        }
    }

    private static Modification unicodePwd(ModificationType type, Secret password) {
        return new Modification(type, "unicodePwd", ('"' + password.reveal() + '"').getBytes(UTF_16LE));
    }
}
