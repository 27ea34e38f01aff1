package io.latchkey.provider.ldap;

import com.unboundid.ldap.sdk.Attribute;
import com.unboundid.ldap.sdk.DN;
import io.latchkey.spi.InvalidSettingException;
import io.latchkey.spi.Secret;
import io.latchkey.spi.Setting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One API's LDAP settings. A blank value counts as absent, because a form sends an unfilled field that way. */
final class LdapSettings {
    private static final String ARROW = "=>";

    private final Map<String, String> values = new HashMap<>();

    LdapSettings(Map<String, String> given, List<Setting> declared) throws InvalidSettingException {
        for (Setting setting : declared) {
            String value = given.getOrDefault(setting.name(), "");
            if (!value.isBlank()) {
                values.put(setting.name(), value);
            } else if (setting.defaultValue() != null) {
                values.put(setting.name(), setting.defaultValue());
            } else if (setting.required()) {
                throw new InvalidSettingException(setting.name(), "is required");
            }
        }
    }

    /** Empty if absent. */
    String text(String name) {
        return values.getOrDefault(name, "").strip();
    }

    Secret secret(String name) {
        return Secret.of(values.getOrDefault(name, ""));
    }

    /** Empty if absent. */
    String dn(String name) throws InvalidSettingException {
        if (!DN.isValidDN(text(name))) {
            throw new InvalidSettingException(name, "must be a DN, such as ou=people,dc=example,dc=org");
        }
        return text(name);
    }

    String attribute(String name) throws InvalidSettingException {
        return checkAttribute(name, text(name));
    }

    static String checkAttribute(String setting, String attribute) throws InvalidSettingException {
        if (!Attribute.nameIsValid(attribute, true)) {
            throw new InvalidSettingException(setting, "'" + attribute + "' is not the name of an attribute");
        }
        return attribute;
    }

    /** Splits lines of {@code from => to} at the first arrow. A DN has no arrow: it escapes ">" (RFC 4514). */
    List<Mapping> mappings(String name) throws InvalidSettingException {
        List<Mapping> mappings = new ArrayList<>();
        List<String> lines = values.getOrDefault(name, "").lines().toList();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).strip();
            if (line.isEmpty()) {
                continue;
            }
            int arrow = line.indexOf(ARROW);
            if (arrow <= 0 || arrow + ARROW.length() == line.length()) {
                throw new InvalidSettingException(
                        name, "line " + (i + 1) + " must have a name on each side of " + ARROW);
            }
            mappings.add(new Mapping(
                    line.substring(0, arrow).strip(),
                    line.substring(arrow + ARROW.length()).strip()));
        }
        return mappings;
    }

    record Mapping(String from, String to) {}
}
