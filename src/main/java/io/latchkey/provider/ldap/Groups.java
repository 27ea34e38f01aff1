package io.latchkey.provider.ldap;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPSearchException;
import com.unboundid.ldap.sdk.SearchRequest;
import com.unboundid.ldap.sdk.SearchScope;
import io.latchkey.provider.ldap.LdapSettings.Mapping;
import io.latchkey.spi.InvalidSettingException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Turns a user's groups into roles. Only groups in roleMapping count. Otherwise anyone who may create a group could
 * gain a role by giving the group that role's name.
 *
 * @param baseDn empty to read the user's {@code memberOf} instead of searching
 */
record Groups(String baseDn, FilterTemplate filter, List<Mapping> roles) {
    static final String MEMBER_OF = "memberOf";

    private static final String EVERYONE = "*";

    static Groups of(LdapSettings settings) throws InvalidSettingException {
        List<Mapping> roles = settings.mappings("roleMapping");
        for (Mapping mapping : roles) {
            if (isDn(mapping.from()) && !DN.isValidDN(mapping.from())) {
                throw new InvalidSettingException("roleMapping", "'" + mapping.from() + "' is not a DN");
            }
            // memberOf covers the whole directory, so a bare name could match a group that someone made elsewhere.
            if (settings.text("groupBaseDn").isEmpty()
                    && !isDn(mapping.from())
                    && !mapping.from().equals(EVERYONE)) {
                throw new InvalidSettingException(
                        "roleMapping", "'" + mapping.from() + "' must be the group's DN, unless groupBaseDn is set");
            }
        }
        return new Groups(
                settings.dn("groupBaseDn"),
                FilterTemplate.parse("groupFilter", settings.text("groupFilter"), List.of("dn", "id")),
                roles);
    }

    List<String> rolesOf(LDAPConnection connection, Entry user, String identifier) throws LDAPException {
        List<DN> groups = new ArrayList<>();
        for (String group :
                baseDn.isEmpty() ? AttributeText.values(user, MEMBER_OF) : search(connection, user, identifier)) {
            groups.add(new DN(group));
        }
        Set<String> names = new LinkedHashSet<>();
        for (Mapping mapping : roles) {
            if (includes(groups, mapping.from())) {
                names.add(mapping.to());
            }
        }
        return List.copyOf(names);
    }

    private List<String> search(LDAPConnection connection, Entry user, String identifier) throws LDAPException {
        Filter members = filter.fill(Map.of("dn", user.getDN(), "id", identifier));
        try {
            return connection
                    .search(baseDn, SearchScope.SUB, members, SearchRequest.NO_ATTRIBUTES)
                    .getSearchEntries()
                    .stream()
                    .map(Entry::getDN)
                    .toList();
        } catch (LDAPSearchException e) {
            throw new LDAPException(e.getResultCode(), "the search in groupBaseDn failed: " + e.getResultCode());
        }
    }

    private static boolean includes(List<DN> groups, String wanted) throws LDAPException {
        if (isDn(wanted)) {
            return groups.contains(new DN(wanted));
        }
        return wanted.equals(EVERYONE)
                || groups.stream()
                        .anyMatch(group -> !group.isNullDN()
                                && group.getRDN().getAttributeValues()[0].equalsIgnoreCase(wanted));
    }

    private static boolean isDn(String group) {
        return group.contains("=");
    }
}
