package io.latchkey.provider.ldap;

import static io.latchkey.spi.Setting.Kind.BOOLEAN;
import static io.latchkey.spi.Setting.Kind.MULTILINE;
import static io.latchkey.spi.Setting.Kind.SECRET;
import static io.latchkey.spi.Setting.Kind.TEXT;
import static io.latchkey.spi.Setting.optional;
import static io.latchkey.spi.Setting.required;

import io.latchkey.spi.AuthenticationProvider;
import io.latchkey.spi.Authenticator;
import io.latchkey.spi.InvalidSettingException;
import io.latchkey.spi.ProviderConfiguration;
import io.latchkey.spi.Setting;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.List;

/** The provider type {@code ldap}. */
@ApplicationScoped
class LdapProvider implements AuthenticationProvider {

    @Override
    public String type() {
        return "ldap";
    }

    @Override
    public String description() {
        return "An LDAP directory: finds the user's entry, then binds as it with the password.";
    }

    @Override
    public List<Setting> settings() {
        return List.of(
                required(
                        "url",
                        "Server URL",
                        "ldaps://host or ldap://host:port; several, separated by spaces, are tried in order",
                        TEXT),
                optional(
                        "startTls",
                        "StartTLS",
                        "Encrypt ldap:// connections before anything is sent",
                        BOOLEAN,
                        "false"),
                optional(
                        "caCertificate",
                        "CA certificate",
                        "PEM certificates to trust instead of Java's default ones",
                        MULTILINE,
                        null),
                optional(
                        "bindDn",
                        "Service account",
                        "The DN that searches for users and groups; anonymous if empty",
                        TEXT,
                        null),
                optional("bindPassword", "Service password", "The service account's password", SECRET, null),
                required("userBaseDn", "User base DN", "The subtree that holds the users", TEXT),
                optional("userFilter", "User filter", "Finds one user by {username}", TEXT, "(uid={username})"),
                optional(
                        "userIdAttribute",
                        "User identifier attribute",
                        "Its value becomes the token's user identifier",
                        TEXT,
                        "uid"),
                optional("emailAttribute", "Email attribute", "Its value is returned at sign-on", TEXT, "mail"),
                optional(
                        "groupBaseDn",
                        "Group base DN",
                        "The subtree that holds the groups; if empty, the user's memberOf is read",
                        TEXT,
                        null),
                optional(
                        "groupFilter",
                        "Group filter",
                        "Finds a user's groups by {dn} or {id}",
                        TEXT,
                        "(|(member={dn})(uniqueMember={dn})(memberUid={id}))"),
                optional(
                        "roleMapping",
                        "Roles",
                        "A line each: group DN, name of a group under the group base DN, or * => role name",
                        MULTILINE,
                        null),
                optional("globalMapping", "Globals", "A line each: attribute => name of the global", MULTILINE, null));
    }

    @Override
    public Authenticator configure(ProviderConfiguration configuration) throws InvalidSettingException {
        LdapSettings settings = new LdapSettings(configuration.settings(), settings());
        return new LdapAuthenticator(
                configuration.api(), Directory.of(settings), Users.of(settings), Groups.of(settings));
    }
}
