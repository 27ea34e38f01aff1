package io.latchkey.legacy.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The four options of an API that concern authentication. */
final class ApiOptions {
    private static final String BASIC = "Enable HTTP Basic Authentication";
    private static final String REALM = "Realm for HTTP Basic Authentication";
    private static final String URL_TOKEN = "Permit Authorization parameter in URL";
    private static final String HTTPS_ONLY = "HTTPS only";
    private static final Set<String> USED = Set.of(BASIC, REALM, URL_TOKEN, HTTPS_ONLY);

    /** A project array numbers its options. These two are in the vendor's 3.2 samples; Basic is not. */
    private static final Map<String, String> NUMBERED = Map.of("3", HTTPS_ONLY, "12", URL_TOKEN);

    private ApiOptions() {}

    /** An export may leave out the options that have their default, which for Basic is on. */
    static Export.Options ofFolder(String api, @Nullable Fields file, Findings found) {
        if (file == null) {
            found.review.add(
                    new Remark(
                            "api",
                            api,
                            "The export has no apioptions.json, so the vendor's defaults are assumed: Basic on, tokens in URLs off, plain HTTP allowed"));
            return new Export.Options(true, null, false, false);
        }
        file.node().properties().stream()
                .filter(option -> !USED.contains(option.getKey()))
                .filter(option -> !option.getValue()
                        .path("value")
                        .equals(option.getValue().path("defaultValue")))
                .forEach(option -> found.skipped.add(Remark.notSecurity("option", option.getKey())));
        return new Export.Options(
                flag(file.object(BASIC), true),
                file.object(REALM).text("value"),
                flag(file.object(URL_TOKEN), false),
                flag(file.object(HTTPS_ONLY), false));
    }

    static Export.Options ofProject(String api, List<Fields> rows, Findings found) {
        Map<String, Fields> options = new HashMap<>();
        List<String> others = new ArrayList<>();
        for (Fields row : rows) {
            String number = String.valueOf(row.number("projectoptiontype_ident"));
            String name = row.object("ProjectOptionTypes").text("name");
            name = name != null ? name : NUMBERED.getOrDefault(number, number);
            if (!USED.contains(name)) {
                others.add(name);
            } else if (options.put(name, row) != null) {
                throw Fields.refuse(row.source(), "sets '" + name + "' a second time");
            }
        }
        if (!others.isEmpty()) {
            found.skipped.add(Remark.notSecurity("option", "of type " + String.join(", ", others)));
        }
        if (!options.containsKey(BASIC)) {
            found.review.add(
                    new Remark(
                            "api",
                            api,
                            "This form of export does not say whether HTTP Basic was allowed, so the import does not turn it on; set basicEnabled if clients use it"));
        }
        Fields realm = options.get(REALM);
        return new Export.Options(
                isOn(options.get(BASIC)),
                realm == null ? null : realm.text("option_value"),
                isOn(options.get(URL_TOKEN)),
                isOn(options.get(HTTPS_ONLY)));
    }

    private static boolean flag(Fields option, boolean vendorDefault) {
        return option.flag("value", option.flag("defaultValue", vendorDefault));
    }

    private static boolean isOn(@Nullable Fields row) {
        return row != null && row.flag("option_value", false);
    }
}
