package io.latchkey.definition;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.database.Sql;
import io.latchkey.input.Checks;
import io.latchkey.input.MergePatch;
import io.latchkey.input.RecordField;
import io.latchkey.input.ValidText;
import io.latchkey.token.Token;
import io.latchkey.token.TokenEntity;
import io.latchkey.token.TokenService;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Applies a definition's tokens. There can be very many, so it looks them up a batch at a time. */
@Singleton
class TokensApplier {
    private static final int BATCH = 500;
    private static final String KIND = "token";

    /**
     * For each listed token, the stored one that it means: a definition's token of that name; else the one with its
     * value; else, if a value is listed, the only administrator's token of that name.
     */
    private static final String MATCH = """
            select coalesce(
                (select min(id) from (select id, by_definition from token where api_id = api and name = listed.name offset 0) as named where by_definition),
                (select id from token where api_id = api and hash = decode(listed.hash, 'hex') and origin = 'admin'),
                (select min(id) from (select id, origin from token where api_id = api and name = listed.name offset 0) as named
                 where origin = 'admin' and listed.hash is not null having count(*) = 1),
                0)
            from unnest(?::text[], ?::text[]) with ordinality as listed (name, hash, place), (select ?::bigint as api) as asked
            order by place""";

    /** @param hash in hex; null if the definition leaves the value out */
    private record Listed(
            int index, Token token, String name, @Nullable String hash) {}

    private record Present(Token token, String hash) {}

    private final TokenService tokens;
    private final Revocations revocations;
    private final Sql sql;

    TokensApplier(TokenService tokens, Revocations revocations, Sql sql) {
        this.tokens = tokens;
        this.revocations = revocations;
        this.sql = sql;
    }

    void apply(Run run, long apiId) {
        // A plan that was made while the table was small would scan it for every token.
        sql.execute("select set_config('enable_seqscan', 'off', true), set_config('jit', 'off', true)");
        Set<String> names = new HashSet<>();
        Set<Long> meant = new HashSet<>();
        int count = run.document.size(Section.TOKENS);
        for (int from = 0; from < count; from += BATCH) {
            List<Listed> batch = IntStream.range(from, Math.min(count, from + BATCH))
                    .mapToObj(index -> run.document.withItem(Section.TOKENS, index, item -> read(index, item, names)))
                    .toList();
            applyBatch(run, apiId, batch, meant);
        }
        if (run.prunes(Section.TOKENS)) {
            sql
                    .list(
                            "select id, coalesce(name, '') from token where api_id = ? and by_definition order by id",
                            row -> Map.entry(row.getLong(1), row.getString(2)),
                            apiId)
                    .stream()
                    .filter(stored -> !meant.contains(stored.getKey()) && !names.contains(stored.getValue()))
                    .forEach(stored -> {
                        tokens.delete(run.api, stored.getKey(), any -> {}, run.actor);
                        run.deleted(KIND, stored.getValue());
                    });
        }
    }

    private static Listed read(int index, ObjectNode item, Set<String> names) {
        Token token = MergePatch.readNew(Token.class, item);
        String name = requireNonNull(token.name());
        Checks.text("name", name, ValidText.Kind.LINE);
        Checks.require(names.add(name), "name", "is that of an earlier token");
        byte[] hash = token.givenHash();
        return new Listed(
                index, token, name, hash == null ? null : HexFormat.of().formatHex(hash));
    }

    private void applyBatch(Run run, long apiId, List<Listed> batch, Set<Long> meant) {
        List<Long> ids = sql.list(
                MATCH,
                row -> row.getLong(1),
                batch.stream().map(Listed::name).toArray(String[]::new),
                batch.stream().map(Listed::hash).toArray(String[]::new),
                apiId);
        Map<Long, Present> present = load(ids);
        Set<String> deadNames = revocations.among(apiId, KIND, batch.stream().map(Listed::name));
        Set<String> deadValues = revocations.among(
                apiId, "value", batch.stream().map(Listed::hash).filter(Objects::nonNull));
        for (int i = 0; i < batch.size(); i++) {
            Listed listed = batch.get(i);
            Present stored = present.get(ids.get(i));
            boolean isValueDead = listed.hash != null && deadValues.contains(listed.hash);
            run.document.at("tokens[" + listed.index + "]", () -> {
                if (stored != null) {
                    Checks.require(meant.add(stored.token.id()), "sha256", "is the value of an earlier token");
                    update(run, listed, stored, isValueDead);
                } else if (isValueDead || deadNames.contains(listed.name)) {
                    run.warn(
                            KIND,
                            listed.name,
                            "deleted or rotated",
                            "A token in its place needs a new name and a new value");
                } else {
                    Checks.require(listed.hash != null, "sha256", "is required for a new token, or else apikey");
                    meant.add(tokens.create(run.api, listed.token, run.actor)
                            .item()
                            .id());
                    run.created(KIND, listed.name);
                }
            });
        }
    }

    private Map<Long, Present> load(List<Long> ids) {
        List<Long> known = ids.stream().filter(id -> id != 0).toList();
        List<TokenEntity> rows = known.isEmpty() ? List.of() : TokenEntity.list("id in ?1", known);
        var reader = tokens.readerOf(rows);
        Map<Long, Present> byId = rows.stream()
                .collect(Collectors.toMap(
                        row -> row.id,
                        row -> new Present(reader.apply(row), HexFormat.of().formatHex(row.hash))));
        TokenEntity.getEntityManager().clear();
        return byId;
    }

    private void update(Run run, Listed listed, Present stored, boolean isValueDead) {
        boolean isNewValue = listed.hash != null && !listed.hash.equals(stored.hash);
        if (isNewValue && isValueDead) {
            run.warn(KIND, listed.name, "rotated", "Put its present value in the definition, or leave the value out");
        }
        Token wanted = isNewValue && !isValueDead
                ? listed.token
                : listed.token.with("apikey", null).with("sha256", null);
        if (!allowed(run, wanted, stored.token).equals(stored.token)) {
            run.updated(
                    KIND,
                    listed.name,
                    tokens.update(
                            run.api, stored.token.id(), current -> allowed(run, wanted, current.item()), run.actor));
        }
    }

    private Token allowed(Run run, Token wanted, Token current) {
        Token allowed = RecordField.withReadOnlyOf(current, wanted);
        Instant end = current.expiration();
        if (end != null
                && requireNonNullElse(wanted.expiration(), Instant.MAX).isAfter(end)
                && revocations.isShortenedByHand(current.id())) {
            run.warn(
                    KIND,
                    requireNonNull(wanted.name()),
                    "made to expire sooner",
                    "To undo that, set a later expiration");
            allowed = allowed.with("expiration", end);
        }
        if (wanted.active() && !current.active() && revocations.isDisabledByHand("token", "id = ?", current.id())) {
            run.warn(KIND, requireNonNull(wanted.name()), "disabled", "To undo that, set its field active");
            return allowed.with("active", false);
        }
        return allowed;
    }
}
