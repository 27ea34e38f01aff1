package io.latchkey.trust;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.latchkey.api.IssuerFacts;
import io.latchkey.problem.DaemonThreads;
import io.latchkey.problem.OutageLog;
import io.latchkey.wire.Json;
import io.latchkey.wire.Text;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;

/** Checks a JWT's signature against its issuer's keys, on a few threads that nothing else needs. */
@Singleton
public class Signatures {
    private static final int MAX_WAITING = 4096;

    private final Cache<IssuerFacts.KeySource, KeyCache> byIssuer =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(10_000).build();
    private final ExecutorService threads =
            DaemonThreads.fixed("jwt", Math.max(1, Runtime.getRuntime().availableProcessors() / 2), MAX_WAITING);
    private final KeyFetcher fetcher;

    /** The issuer's keys could not be fetched, and those that are known do not suffice. */
    public static final class KeysUnavailable extends RuntimeException {
        private static final long serialVersionUID = 1L;

        KeysUnavailable(String cause) {
            super(cause, null, false, false);
        }
    }

    Signatures(KeyFetcher fetcher) {
        this.fetcher = fetcher;
    }

    /** Why the signature is not this issuer's; empty if it is. Fails with {@link KeysUnavailable}, or when overloaded. */
    public CompletableFuture<Optional<String>> fault(Jwt jwt, IssuerFacts issuer) {
        if (!PublicKeys.ALGORITHMS.contains(jwt.header("alg"))) {
            return completedFuture(Optional.of("its alg is not one of " + String.join(", ", PublicKeys.ALGORITHMS)));
        }
        KeyCache keys = byIssuer.get(issuer.keys(), source -> new KeyCache(() -> load(source), System::nanoTime));
        String keyId = jwt.header("kid");
        return keys.known()
                .thenComposeAsync(
                        known -> {
                            Optional<String> fault = known == null ? Optional.of("") : fault(jwt, known);
                            // Without a kid, only the failure shows that the issuer may have a new key.
                            return fault.isEmpty() || (known != null && known.has(keyId))
                                    ? completedFuture(fault)
                                    : keys.newest()
                                            .thenApplyAsync(
                                                    newest -> newest.equals(known) ? fault : fault(jwt, newest),
                                                    threads);
                        },
                        threads);
    }

    @PreDestroy
    void close() {
        threads.shutdownNow();
    }

    private CompletableFuture<PublicKeys> load(IssuerFacts.KeySource source) {
        String given = source.jwks();
        if (given != null) {
            return completedFuture(PublicKeys.read(Json.read(given)));
        }
        return fetcher.fetch(source).exceptionally(failure -> {
            String cause = Text.printable(
                    String.valueOf(
                            requireNonNullElse(failure.getCause(), failure).getMessage()),
                    400);
            OutageLog.warn("keys of " + source.issuer(), "Cannot fetch the keys of a trusted issuer: " + cause);
            throw new KeysUnavailable(cause);
        });
    }

    private static Optional<String> fault(Jwt jwt, PublicKeys keys) {
        if (keys.verify(jwt)) {
            return Optional.empty();
        }
        String keyId = jwt.header("kid");
        return Optional.of(
                keyId.isEmpty() || keys.has(keyId) ? "its signature is wrong" : "the issuer has no key with its kid");
    }
}
