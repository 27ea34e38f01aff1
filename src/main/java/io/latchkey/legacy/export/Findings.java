package io.latchkey.legacy.export;

import io.latchkey.spi.Secret;
import io.latchkey.wire.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects an export while it is read. The result does not depend on the order of its files. */
final class Findings {
    final List<ExportedRole> roles = new ArrayList<>();
    final List<Export.User> users = new ArrayList<>();
    final List<Export.Token> tokens = new ArrayList<>();
    final List<Export.Resource> resources = new ArrayList<>();
    final Set<Remark> skipped = new LinkedHashSet<>();
    final List<Remark> review = new ArrayList<>();
    final InventoryBuilder inventory = new InventoryBuilder();
    Export.@Nullable Settings settings;

    void assumeBuiltInProvider(String api) {
        review.add(
                new Remark("api", api, "The export names no authentication provider, so the built-in one is assumed"));
    }

    void skipSignOnToken(String name) {
        skipped.add(new Remark(
                "token",
                name,
                "It came from a sign-on and would no longer end with its user; the client signs on again"));
    }

    Export toExport(List<Remark> guesses) {
        // With two definitions, one of them perhaps disabled or narrower, neither can be trusted.
        requireDistinct(roles, ExportedRole::name, ExportedRole::source, "name");
        requireDistinct(users, Export.User::name, Export.User::source, "name");
        requireDistinct(tokens, token -> revealed(token.value()), Export.Token::source, "token value");
        return new Export(
                Objects.requireNonNull(settings),
                roles.stream().sorted(Comparator.comparing(ExportedRole::name)).toList(),
                users.stream().sorted(Comparator.comparing(Export.User::name)).toList(),
                tokens.stream().sorted(Comparator.comparing(Export.Token::name)).toList(),
                resources.stream()
                        .sorted(Comparator.comparing(Export.Resource::name).thenComparing(Export.Resource::version))
                        .toList(),
                inventory.build(roles, resources),
                skipped.stream()
                        .sorted(Comparator.comparing(Remark::kind).thenComparing(Remark::name))
                        .toList(),
                Stream.concat(review.stream(), guesses.stream()).toList());
    }

    private static @Nullable String revealed(@Nullable Secret value) {
        return value == null ? null : value.reveal();
    }

    private static <T> void requireDistinct(
            List<T> items, Function<T, @Nullable String> key, Function<T, String> source, String what) {
        Map<String, T> seen = new HashMap<>();
        for (T item : items) {
            String value = key.apply(item);
            T earlier = value == null ? null : seen.put(value, item);
            if (earlier != null) {
                throw Fields.refuse(
                        source.apply(item),
                        "has the same " + what + " as " + Text.printable(source.apply(earlier), 400));
            }
        }
    }
}
