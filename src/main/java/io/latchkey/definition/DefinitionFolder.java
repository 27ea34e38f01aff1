package io.latchkey.definition;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiName;
import io.latchkey.audit.Actor;
import io.latchkey.database.Freshness;
import io.latchkey.database.Sql;
import io.latchkey.input.Checks;
import io.latchkey.problem.ProblemException;
import io.latchkey.spi.Secret;
import io.latchkey.user.PasswordHasher;
import io.latchkey.wire.Digests;
import io.latchkey.wire.Json;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.configuration.ConfigurationException;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Applies the files in {@code LATCHKEY_DEFINITIONS} at start: all of those that have changed, or none. */
@Singleton
class DefinitionFolder {
    private static final Logger LOG = Logger.getLogger(DefinitionFolder.class);
    private static final Duration PATIENCE = Duration.ofMinutes(20);
    private static final String LAST_APPLIED =
            "select file_hash from definition where account = ? and name = ? and file_hash is not null";

    /** @param digest of the text and of the variables that it uses */
    private record DefinitionFile(Path path, ApiName api, Document document, String digest, boolean mayHoldSecret) {}

    private final Definitions definitions;
    private final PasswordHasher hasher;
    private final Freshness freshness;
    private final Sql sql;
    private final Optional<String> folder;
    private final boolean prune;

    DefinitionFolder(
            Definitions definitions,
            PasswordHasher hasher,
            Freshness freshness,
            Sql sql,
            @ConfigProperty(name = "latchkey.definitions") Optional<String> folder,
            @ConfigProperty(name = "latchkey.definitions-prune", defaultValue = "false") boolean prune) {
        this.definitions = definitions;
        this.hasher = hasher;
        this.freshness = freshness;
        this.sql = sql;
        this.folder = folder;
        this.prune = prune;
    }

    /** After the first administrator and the demo exist, and before the ports open. */
    void apply(@Observes @Priority(1700) StartupEvent event) {
        Map<DefinitionFile, Run> changed = new LinkedHashMap<>();
        for (DefinitionFile file : folder.map(Path::of).map(this::readAll).orElse(List.of())) {
            if (!isApplied(file)) {
                changed.put(
                        file,
                        naming(file.path, () -> definitions.prepare(file.api, file.document, Actor.SYSTEM, prune)));
            }
        }
        if (changed.isEmpty()) {
            return;
        }
        definitions.inTransaction(
                changed.keySet().stream().map(DefinitionFile::api).toList(), PATIENCE, () -> {
                    // Another replica may have applied a file while this one waited.
                    changed.keySet().removeIf(this::isApplied);
                    changed.forEach((file, run) -> naming(file.path, () -> write(file, run)));
                });
        changed.forEach((file, run) -> {
            LOG.infof(
                    "Applied %s to %s, with %d changes",
                    file.path, file.api, run.result().changes().size());
            run.result().warnings().forEach(LOG::warn);
        });
        freshness.settled().join();
    }

    private int write(DefinitionFile file, Run run) {
        definitions.write(run);
        // A quick hash of a file would let whoever reads the database guess at the passwords in it.
        String hash = file.mayHoldSecret ? hasher.hash(Secret.of(file.digest)) : file.digest;
        return sql.execute(
                "update definition set file_hash = ? where account = ? and name = ?",
                hash,
                file.api.account(),
                file.api.name());
    }

    private boolean isApplied(DefinitionFile file) {
        return sql.first(LAST_APPLIED, row -> row.getString(1), file.api.account(), file.api.name())
                .filter(hash ->
                        file.mayHoldSecret ? hasher.verify(hash, Secret.of(file.digest)) : hash.equals(file.digest))
                .isPresent();
    }

    private List<DefinitionFile> readAll(Path directory) {
        List<Path> paths = naming(directory, () -> {
            // A mounted ConfigMap also has hidden entries, such as ..data.
            try (Stream<Path> entries = Files.list(directory)) {
                return entries.filter(path -> path.getFileName().toString().matches("(?i)[^.].*\\.(ya?ml|json)"))
                        .sorted()
                        .toList();
            }
        });
        if (paths.isEmpty()) {
            LOG.warnf("LATCHKEY_DEFINITIONS is %s, which has no .yaml, .yml or .json file", directory);
        }
        Map<ApiName, DefinitionFile> byApi = new LinkedHashMap<>();
        for (Path path : paths) {
            DefinitionFile file = naming(path, () -> read(path));
            DefinitionFile other = byApi.put(file.api, file);
            if (other != null) {
                throw new ConfigurationException("Both " + other.path + " and " + path + " define " + file.api + ".");
            }
        }
        return List.copyOf(byApi.values());
    }

    private DefinitionFile read(Path path) throws IOException {
        var variables = new Variables(System::getenv);
        Document document;
        try (InputStream stream = Files.newInputStream(path)) {
            document = Document.read(stream, null, variables);
        }
        ObjectNode settings = document.settings();
        document.at(
                "",
                () -> List.of("account", "name")
                        .forEach(field -> Checks.require(
                                ApiName.isValidPart(settings.path(field).asText("")),
                                field,
                                "is required in a file, and " + ApiName.PART_RULE)));
        String text = document.text();
        return new DefinitionFile(
                path,
                new ApiName(
                        settings.path("account").asText(), settings.path("name").asText()),
                document,
                Digests.sha256Hex(prune + " " + Json.tree(variables.used()) + text),
                !variables.used().isEmpty() || text.contains("password"));
    }

    /** Quarkus prints a ConfigurationException as one plain message, and exits. */
    private static <T> T naming(Path path, Callable<T> work) {
        try {
            return work.call();
        } catch (ProblemException e) {
            throw new ConfigurationException(
                    "Cannot apply " + path + ". " + e.problem().errorMessage());
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new ConfigurationException("Cannot read " + path + ", for LATCHKEY_DEFINITIONS: " + e);
        }
    }
}
