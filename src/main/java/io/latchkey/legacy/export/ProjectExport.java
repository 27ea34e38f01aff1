package io.latchkey.legacy.export;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.legacy.export.ExportedRole.Kind;
import io.latchkey.wire.Json;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The array of one project that versions up to 4.0 export: the rows of the vendor's own tables, joined by ident. */
final class ProjectExport {
    private static final Long BUILT_IN_PROVIDER = 1000L;
    private static final Set<String> KEPT = Set.of("ApiKeys", "Roles", "Users", "ProjectOptions", "ApiVersions");
    private static final Set<String> UNNEEDED = Set.of(
            "ts", "href", "checksum", "links", "ResourceAttributes", "TableInfos", "code", "code_text", "logging");

    private final String source;
    private final JsonFiles json;
    private final Limits limits;
    private final Findings found = new Findings();
    private final ObjectNode columns = Json.object();
    private final Map<String, List<Fields>> tables = new HashMap<>();
    private boolean hasFunctions;

    ProjectExport(String source, JsonFiles json, Limits limits) {
        this.source = source;
        this.json = json;
        this.limits = limits;
    }

    Findings read(JsonParser parser) throws IOException {
        boolean array = parser.currentToken() == JsonToken.START_ARRAY;
        if (array && parser.nextToken() != JsonToken.START_OBJECT) {
            throw Fields.refuse(source, "is not the export of an API: the array holds no project");
        }
        Set<String> seen = new HashSet<>();
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String name = parser.currentName();
            if (!seen.add(name)) {
                throw new Fields(source, columns).wrong(name, "is given twice");
            }
            limits.countName(name.length());
            limits.countEntries(1);
            if (parser.nextToken() == JsonToken.START_ARRAY) {
                readTable(name, parser);
            } else {
                columns.set(name, json.item(source, parser, UNNEEDED).node());
            }
        }
        if (!columns.has("url_name")) {
            throw Fields.refuse(source, "is not the export of a whole API: it has no url_name");
        }
        if (array && parser.nextToken() != JsonToken.END_ARRAY) {
            throw Fields.refuse(source, "holds several APIs; export and import one at a time");
        }
        // A role with a function permission comes from a server that has functions, whether or not they were exported.
        if (seen.contains("Functions")
                || rows("Roles").stream().noneMatch(role -> role.node().has("default_function_permission"))) {
            found.inventory.listsAll(Kind.FUNCTION);
        }
        if (!rows("ApiVersions").isEmpty()
                && rows("ApiVersions").stream().allMatch(version -> version.has("Resources"))) {
            found.inventory.listsAll(Kind.RESOURCE);
        }
        return convert(new Fields(source, columns));
    }

    private void readTable(String table, JsonParser parser) throws IOException {
        int unnamed = 0;
        for (int i = 0; parser.nextToken() != JsonToken.END_ARRAY; i++) {
            limits.countEntries(1);
            Fields row = json.item(source + ": " + table + "[" + i + "]", parser, UNNEEDED);
            if (KEPT.contains(table)) {
                tables.computeIfAbsent(table, name -> new ArrayList<>()).add(row.requireObject());
            } else {
                addToInventory(table, row);
                String name = row.node().path("name").asText("");
                if (name.isBlank()) {
                    unnamed++;
                } else {
                    found.skipped.add(Remark.notSecurity(kind(table), name));
                }
            }
        }
        if (unnamed > 0) {
            found.skipped.add(Remark.notSecurity(kind(table), unnamed + " without a name"));
        }
    }

    private void addToInventory(String table, Fields row) {
        JsonNode node = row.node();
        switch (table) {
            case "Functions" -> {
                hasFunctions = true;
                found.inventory.addProjectFunction(row.source(), node);
            }
            case "Rules" ->
                found.inventory.addKeyedEntity(node.path("entity_name").asText(""));
            case "Relationships" -> {
                found.inventory.addKeyedEntity(node.path("parent_entity_name").asText(""));
                found.inventory.addKeyedEntity(node.path("child_entity_name").asText(""));
            }
            case "DbaseSchemas" -> {
                // It describes views in a form that is not read, so a rule could be on one of those.
                if (!node.path("ViewInfos").isEmpty()) {
                    found.inventory.expectDataSource(row.source());
                }
            }
            default -> {}
        }
    }

    private Findings convert(Fields project) {
        for (String table : KEPT) {
            if (project.has(table)) {
                throw project.wrong(table, "must be a list");
            }
        }
        String name = project.name("url_name");
        Map<Long, String> resources = ProjectResources.read(rows("ApiVersions"), found);
        Map<Long, List<String>> rolesOfTokens = new HashMap<>();
        for (Fields row : rows("Roles")) {
            ExportedRole role = RoleFormats.ofProject(row, resources, hasFunctions);
            found.roles.add(role);
            for (Fields link : row.members("ApiKeyRoles").values()) {
                Long token = link.number("apikey_ident");
                if (token != null) {
                    rolesOfTokens
                            .computeIfAbsent(token, ident -> new ArrayList<>())
                            .add(role.name());
                }
            }
        }
        Set<Long> idents = new HashSet<>();
        for (Fields row : rows("ApiKeys")) {
            Long ident = row.number("ident");
            if (ident != null && !idents.add(ident)) {
                throw row.wrong("ident", "is that of an earlier token, so its roles are unclear");
            }
            addToken(row, rolesOfTokens.getOrDefault(ident, row.names("roles")));
        }
        rows("Users").forEach(this::addUser);
        List<String> versions = rows("ApiVersions").stream()
                .map(row -> row.name("name"))
                .distinct()
                .sorted()
                .toList();
        found.settings = new Export.Settings(
                source,
                name,
                project.text("name"),
                versions.isEmpty() ? List.of("v1") : versions,
                project.flag("is_active", true) && (!project.has("status") || isActive(project)),
                customProvider(name, project),
                ApiOptions.ofProject(name, rows("ProjectOptions"), found));
        return found;
    }

    private @Nullable String customProvider(String api, Fields project) {
        if (!project.node().has("authprovider_ident")) {
            found.assumeBuiltInProvider(api);
            return null;
        }
        Long ident = project.number("authprovider_ident");
        if (ident == null) {
            return "no authentication provider";
        }
        return ident.equals(BUILT_IN_PROVIDER)
                ? null
                : "authentication provider " + ident + " (the built-in one is 1000)";
    }

    private void addToken(Fields row, List<String> roles) {
        if ("A".equals(row.text("origin")) || row.flag("is_created_by_auth_service", false)) {
            String name = Objects.requireNonNullElse(row.text("name"), "(no name)") + " #" + row.number("ident");
            found.skipSignOnToken(name);
            return;
        }
        found.tokens.add(new Export.Token(
                row.source(),
                row.name("name"),
                row.secret("apikey"),
                row.prose("description"),
                row.text("user_identifier"),
                isActive(row),
                row.time("expiration"),
                roles.stream().distinct().toList(),
                row.node().path("data")));
    }

    private void addUser(Fields row) {
        found.users.add(new Export.User(
                row.source(),
                row.name("name"),
                row.text("fullname"),
                row.text("email"),
                isActive(row),
                row.number("apikey_lifespan"),
                row.password("password_hash", "password_salt"),
                row.names("roles"),
                row.node().path("data")));
    }

    private static boolean isActive(Fields row) {
        if (row.has("is_active") && !row.has("status")) {
            return row.flag("is_active");
        }
        return row.name("status").equals("A") && row.flag("is_active", true);
    }

    private List<Fields> rows(String table) {
        return tables.getOrDefault(table, List.of());
    }

    /** {@code NamedFilters} holds items of the kind "named filter". */
    private static String kind(String table) {
        String words = table.replaceAll("(?<=[a-z])(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
        return table.equals("DbaseSchemas")
                ? "data source"
                : words.replaceFirst("ies$", "y").replaceFirst("s$", "");
    }
}
