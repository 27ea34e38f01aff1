package io.latchkey.provider.ldap;

import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.LDAPConnection;
import com.unboundid.ldap.sdk.LDAPException;
import com.unboundid.ldap.sdk.LDAPSearchException;
import com.unboundid.ldap.sdk.ResultCode;
import com.unboundid.ldap.sdk.SearchRequest;
import com.unboundid.ldap.sdk.SearchResultEntry;
import com.unboundid.ldap.sdk.SearchScope;
import io.latchkey.provider.ldap.LdapSettings.Mapping;
import io.latchkey.spi.InvalidSettingException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where users' entries are, and what is read from them.
 *
 * @param globals for each global's name, the attribute that gives its value
 */
record Users(
        String baseDn, FilterTemplate filter, String idAttribute, String emailAttribute, Map<String, String> globals) {

    static Users of(LdapSettings settings) throws InvalidSettingException {
        Map<String, String> globals = new LinkedHashMap<>();
        for (Mapping mapping : settings.mappings("globalMapping")) {
            if (globals.put(mapping.to(), LdapSettings.checkAttribute("globalMapping", mapping.from())) != null) {
                throw new InvalidSettingException("globalMapping", "'" + mapping.to() + "' is given twice");
            }
        }
        return new Users(
                settings.dn("userBaseDn"),
                FilterTemplate.parse("userFilter", settings.text("userFilter"), List.of("username")),
                settings.attribute("userIdAttribute"),
                settings.attribute("emailAttribute"),
                globals);
    }

    /** Returns at most two entries, which is enough to tell that a name is ambiguous. */
    List<SearchResultEntry> find(LDAPConnection connection, String username) throws LDAPException {
        List<String> attributes = new ArrayList<>(List.of(idAttribute, emailAttribute, Groups.MEMBER_OF));
        attributes.addAll(globals.values());
        SearchRequest search = new SearchRequest(
                baseDn, SearchScope.SUB, filter.fill(Map.of("username", username)), attributes.toArray(String[]::new));
        search.setSizeLimit(2);
        try {
            return connection.search(search).getSearchEntries();
        } catch (LDAPSearchException e) {
            if (e.getResultCode().equals(ResultCode.SIZE_LIMIT_EXCEEDED) && e.getEntryCount() > 1) {
                return e.getSearchEntries();
            }
            throw new LDAPException(e.getResultCode(), "the search in userBaseDn failed: " + e.getResultCode());
        }
    }

    /**
     * The identifier as the directory spells it, however the caller typed the name. LDAP returns several values in no
     * fixed order, so the one that sorts first is used.
     */
    String identifier(Entry user) throws LDAPException {
        return AttributeText.values(user, idAttribute).stream()
                .min(Comparator.naturalOrder())
                .orElseThrow(() -> new LDAPException(
                        ResultCode.NO_SUCH_ATTRIBUTE,
                        user.getDN() + " has no readable " + idAttribute + "; see userIdAttribute"));
    }

    @Nullable
    String email(Entry user) {
        return user.getAttributeValue(emailAttribute);
    }

    Map<String, String> globalsOf(Entry user) {
        Map<String, String> found = new LinkedHashMap<>();
        globals.forEach((name, attribute) -> {
            if (user.hasAttribute(attribute)) {
                found.put(name, String.join(",", AttributeText.values(user, attribute)));
            }
        });
        return found;
    }
}
