package io.latchkey.legacy.export;

import io.latchkey.legacy.export.ExportedRole.Kind;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The tree of files that versions 4.1 and 5 export, whether it comes from a zip or from the single JSON file. */
final class FolderExport {
    private static final String BUILT_IN = "Built-in authentication";
    private static final Set<String> BOOKKEEPING =
            Set.of("exportoptions.json", "issues.json", "rules/prefixes.json", "libraries/systemlibraryusage.json");

    private final Findings found = new Findings();
    private final Map<String, Consumer<Fields>> readers = new HashMap<>();
    private final Set<String> optional = new HashSet<>();
    private final Map<List<String>, Export.Resource> resources = new HashMap<>();
    private final Set<String> versions = new TreeSet<>();
    private @Nullable Fields api;
    private @Nullable Fields options;

    FolderExport(String source, List<String> paths) {
        String root = ExportPaths.root(source, paths);
        found.inventory.listsAll(Kind.FUNCTION);
        for (String path : paths) {
            if (!path.startsWith(root)) {
                found.skipped.add(new Remark("file", path, "It is outside the folder that holds api.json"));
                continue;
            }
            Consumer<Fields> reader = readerOf(path.substring(root.length()));
            if (reader == null) {
                reader = inventoryReaderOf(path.substring(root.length()));
                if (reader != null) {
                    optional.add(path);
                }
            }
            if (reader != null && readers.put(path, reader) != null) {
                throw Fields.refuse(path, "is in the export twice");
            }
        }
    }

    boolean needs(String path) {
        return readers.containsKey(path);
    }

    /** Whether the file only names endpoints, so that the import can do without it. */
    boolean isOptional(String path) {
        return optional.contains(path);
    }

    /** The fields of this file that need not be kept in memory. */
    Set<String> unneededIn(String path) {
        return isOptional(path) ? InventoryBuilder.UNNEEDED : Set.of();
    }

    void add(String path, Fields file) {
        Objects.requireNonNull(readers.get(path)).accept(isOptional(path) ? file : file.requireObject());
    }

    void reportUnreadable(String path, String cause) {
        found.review.add(new Remark("file", path, "The endpoints that it names are granted to no role. " + cause));
    }

    Findings finish() {
        Fields file = Objects.requireNonNull(api);
        String name = file.name("urlFragment");
        if (!file.node().has("authProviderName")) {
            found.assumeBuiltInProvider(name);
        }
        found.resources.addAll(resources.values());
        found.settings = new Export.Settings(
                file.source(),
                name,
                file.text("name"),
                versions.isEmpty() ? List.of("v1") : List.copyOf(versions),
                file.flag("isEnabled", true),
                customProvider(file),
                ApiOptions.ofFolder(name, options, found));
        return found;
    }

    private static @Nullable String customProvider(Fields api) {
        String provider = api.text("authProviderName");
        if (provider == null) {
            return api.node().has("authProviderName") ? "no authentication provider" : null;
        }
        return provider.strip().equalsIgnoreCase(BUILT_IN) ? null : "the authentication provider '" + provider + "'";
    }

    private @Nullable Consumer<Fields> readerOf(String path) {
        String lower = path.toLowerCase(Locale.ROOT);
        boolean json = lower.endsWith(".json");
        return switch (lower.startsWith("security/") && json ? lower.substring(0, lower.lastIndexOf('/') + 1) : lower) {
            case "api.json" -> file -> api = once(api, file);
            case "apioptions.json" -> file -> options = once(options, file);
            case "resources/apiversions.json" -> this::addVersions;
            case "security/roles/" -> file -> found.roles.add(RoleFormats.ofFolder(file));
            case "security/users/" -> this::addUser;
            case "security/authtokens/" -> this::addToken;
            default -> BOOKKEEPING.contains(lower) ? null : other(path, json);
        };
    }

    /** Reports what is left behind. A resource is still read, to learn which tables it exposes. */
    private @Nullable Consumer<Fields> other(String path, boolean json) {
        List<String> parts =
                ExportPaths.segments(path).stream().map(ExportPaths::unescape).toList();
        String folder = parts.get(0).toLowerCase(Locale.ROOT);
        if (folder.equals("resources") && parts.size() > 3) {
            found.skipped.add(Remark.notSecurity("resource", parts.get(1) + "/" + parts.get(2)));
            return json ? file -> addResource(parts.get(1), parts.get(2), file) : null;
        }
        if (folder.equals("relationships.json")) {
            found.skipped.add(Remark.notSecurity("file", path));
        } else if (parts.size() == 1 || folder.equals("security")) {
            found.skipped.add(new Remark("file", path, "An export has no file of this name"));
        } else {
            String name = String.join("/", parts.subList(1, parts.size())).replaceFirst("\\.[a-zA-Z]+$", "");
            found.skipped.add(Remark.notSecurity(
                    folder.replace('_', ' ').replaceFirst("ies$", "y").replaceFirst("s$", ""), name));
        }
        return null;
    }

    /** Notes the endpoints that a file's path names, and returns a reader if its content names more. */
    private @Nullable Consumer<Fields> inventoryReaderOf(String path) {
        List<String> parts =
                ExportPaths.segments(path).stream().map(ExportPaths::unescape).toList();
        String folder = parts.get(0).toLowerCase(Locale.ROOT);
        boolean json = path.toLowerCase(Locale.ROOT).endsWith(".json");
        String id = parts.get(parts.size() - 1).replaceFirst("\\.[a-zA-Z]+$", "");
        InventoryBuilder inventory = found.inventory;
        if (folder.equals("functions") && parts.size() > 1) {
            inventory.expectFunction(id);
            return json ? file -> inventory.addFunction(id, file.node()) : null;
        }
        if (folder.equals("data_sources") && parts.size() == 2 && json) {
            inventory.expectDataSource(id);
            return file -> inventory.addDataSource(id, file.node());
        }
        if (folder.equals("rules") && parts.size() == 4) {
            inventory.addKeyedEntity(parts.get(1) + ":" + parts.get(2));
        }
        return folder.equals("relationships.json") ? this::addRelationships : null;
    }

    private void addRelationships(Fields file) {
        file.node().forEach(relationship -> {
            found.inventory.addKeyedEntity(relationship.path("parentEntity").asText(""));
            found.inventory.addKeyedEntity(relationship.path("childEntity").asText(""));
        });
    }

    private static Fields once(@Nullable Fields earlier, Fields file) {
        if (earlier != null) {
            throw Fields.refuse(file.source(), "is in the export twice");
        }
        return file;
    }

    private void addVersions(Fields file) {
        found.inventory.listsAll(Kind.RESOURCE);
        file.node()
                .fieldNames()
                .forEachRemaining(key ->
                        versions.add(Objects.requireNonNullElse(file.object(key).text("name"), key)));
    }

    private void addResource(String version, String name, Fields part) {
        Export.Resource known = resources.get(List.of(version, name));
        Set<String> entities = known == null ? new HashSet<>() : known.entities();
        String entity = part.text("entity");
        String prefix = part.text("prefix");
        boolean table = "TableBased".equals(part.text("resourceType")) && entity != null && prefix != null;
        if (table) {
            entities.add(prefix + ":" + entity);
        }
        boolean scripted = !table || (known != null && known.scripted());
        resources.put(List.of(version, name), new Export.Resource(version, name, entities, scripted));
    }

    private void addUser(Fields file) {
        found.users.add(new Export.User(
                file.source(),
                file.name("name"),
                file.text("fullname"),
                file.text("email"),
                file.flag("isActive"),
                file.number("keyLifetimeSeconds"),
                file.password("passwordHash", "passwordSalt"),
                file.names("roles"),
                file.node().path("globals")));
    }

    private void addToken(Fields file) {
        if (file.flag("isCreatedByAuthenticationService", false)) {
            found.skipSignOnToken(Objects.requireNonNullElse(file.text("name"), "(no name)"));
            return;
        }
        found.tokens.add(new Export.Token(
                file.source(),
                file.name("name"),
                file.secret("authToken"),
                file.prose("description"),
                file.text("userIdentifier"),
                file.flag("isActive"),
                file.time("expiration"),
                file.names("roles"),
                file.node().path("globals")));
    }
}
