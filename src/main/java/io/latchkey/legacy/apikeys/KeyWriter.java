package io.latchkey.legacy.apikeys;

import static io.latchkey.input.Checks.require;

import io.latchkey.audit.Actor;
import io.latchkey.database.Sql;
import io.latchkey.item.Stored;
import io.latchkey.problem.Problem;
import io.latchkey.token.Rotation;
import io.latchkey.token.Token;
import io.latchkey.token.TokenService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Applies the rows of one request in one transaction, through the same service as the management API. */
@ApplicationScoped
@Transactional
class KeyWriter {
    record Written(String verb, KeyRow row) {}

    private final TokenService tokens;
    private final KeyFinder finder;
    private final Projects projects;

    private final Sql sql;

    KeyWriter(TokenService tokens, KeyFinder finder, Projects projects, Sql sql) {
        this.tokens = tokens;
        this.finder = finder;
        this.projects = projects;

        this.sql = sql;
    }

    /** @param usual the action for a row that names none */
    List<Written> write(List<KeyInput> rows, String usual, Actor actor) {
        if (rows.stream().anyMatch(row -> row.action(usual).equals("MERGE_INSERT"))) {
            // No constraint makes a name unique, so two merges at once could both insert.
            sql.execute("select pg_advisory_xact_lock(hashtextextended('merge apikeys', 0))");
        }
        List<Written> written = new ArrayList<>();
        for (KeyInput row : rows) {
            written.add(
                    switch (row.action(usual)) {
                        case "INSERT" -> insert(requiredProject(row), row, actor);
                        case "UPDATE" -> update(ident(row), row, actor);
                        case "DELETE" -> delete(ident(row), row.checksum(), actor);
                        case "MERGE_INSERT" -> merge(row, actor);
                        default ->
                            throw Problem.badInput("@metadata.action", "must be INSERT, UPDATE, DELETE or MERGE_INSERT")
                                    .exception();
                    });
        }
        return written;
    }

    Written update(long ident, KeyInput row, Actor actor) {
        Project project = finder.ownerOf(ident);
        require(isSameProject(project, row), "project_ident", "a token cannot move to another project");
        Stored<Token> token = tokens.update(
                project.name(),
                ident,
                current -> {
                    checkUnchanged(current, row.checksum());
                    return row.applyTo(current.item());
                },
                actor);
        if (!row.asksForNewValue()) {
            return new Written("UPDATE", new KeyRow(project, token, row.chosenValue()));
        }
        return issued("UPDATE", project, tokens.rotate(project.name(), ident, Rotation.DEFAULTS, any -> {}, actor));
    }

    Written delete(long ident, @Nullable String checksum, Actor actor) {
        require(checksum != null, "checksum", "is required: the row's own, or override");
        Project project = finder.ownerOf(ident);
        Stored<Token> last = tokens.delete(project.name(), ident, current -> checkUnchanged(current, checksum), actor);
        return new Written("DELETE", new KeyRow(project, last, null));
    }

    private Written merge(KeyInput row, Actor actor) {
        Project project = requiredProject(row);
        Optional<Long> match = finder.match(project, row);

        return match.isPresent() ? update(match.get(), row, actor) : insert(project, row, actor);
    }

    private Written insert(Project project, KeyInput row, Actor actor) {
        return issued("INSERT", project, tokens.create(project.name(), row.toNewToken(), actor));
    }

    private static Written issued(String verb, Project project, Stored<Token> token) {
        return new Written(verb, new KeyRow(project, token, token.item().apikey()));
    }

    /** The ident wins: lacadmin sets it on rows that still carry the names of the project they were exported from. */
    private Project requiredProject(KeyInput row) {
        Long ident = row.number("project_ident");
        if (ident != null) {
            return projects.withIdent(ident)
                    .orElseThrow(() -> Problem.badInput("project_ident", "there is no project " + ident)
                            .exception());
        }
        String name = row.text("project_url_name");
        if (name == null) {
            throw Problem.badInput("project_ident", "is required, or else account_url_name and project_url_name")
                    .exception();
        }
        List<Project> named = projects.named(name).stream()
                .filter(project -> isSameProject(project, row))
                .toList();
        require(!named.isEmpty(), "project_url_name", "there is no such project");
        require(named.size() == 1, "account_url_name", "is required, as several accounts have a project " + name);
        return named.get(0);
    }

    private static boolean isSameProject(Project project, KeyInput row) {
        Long ident = row.number("project_ident");
        String account = row.text("account_url_name");
        String name = row.text("project_url_name");
        return ident != null
                ? ident == project.ident()
                : (account == null || account.equals(project.name().account()))
                        && (name == null || name.equals(project.name().name()));
    }

    private static long ident(KeyInput row) {
        Long ident = row.ident();
        if (ident == null) {
            throw Problem.badInput("ident", "is required to change a token").exception();
        }
        return ident;
    }

    private static void checkUnchanged(Stored<Token> current, @Nullable String checksum) {
        if (checksum != null && !checksum.equals("override") && !checksum.equals(KeyRow.checksum(current))) {
            throw Problem.conflict("checksum", "the token has changed since you read it; read it again")
                    .exception();
        }
    }
}
