package io.latchkey.signon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.latchkey.api.ApiFacts;
import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.latchkey.spi.AuthenticationRequest;
import io.latchkey.spi.Secret;
import io.latchkey.token.TokenEntity;
import io.latchkey.token.TokenKey;
import io.latchkey.token.Tokens;
import io.latchkey.wire.Cidr;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Supplier;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** HTTP Basic: signs on once, then maps the same name and password to that token for as long as it works. */
@Singleton
public class BasicSignOns {
    private static final int MAX_ENTRIES = 100_000;
    private static final String HMAC = "HmacSHA256";

    /** A name and password under a key that never leaves this process. */
    private record Digest(long first, long second) {}

    /** The address is part of it because a refusal by the throttle holds for one address only. */
    private record Flight(Digest digest, long address) {}

    private final Cache<Digest, TokenKey> byDigest = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MAX_ENTRIES)
            .build();
    /** Larger than the cache it describes, so that it does not forget a name first. */
    private final Cache<Long, Boolean> cachedNames = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(2 * MAX_ENTRIES)
            .build();

    private final ConcurrentMap<Flight, CompletableFuture<TokenKey>> flights = new ConcurrentHashMap<>();
    private final SignOns signOns;
    private final Throttle throttle;
    private final Tokens tokens;
    private final Clock clock;

    @SuppressWarnings("ThreadLocalUsage") // The key is per instance, and there is one instance.
    private final ThreadLocal<Mac> mac;

    BasicSignOns(SignOns signOns, Throttle throttle, Tokens tokens, Clock clock) {
        this.signOns = signOns;
        this.throttle = throttle;
        this.tokens = tokens;
        this.clock = clock;
        byte[] key = new byte[32];
        new SecureRandom().nextBytes(key);
        this.mac = ThreadLocal.withInitial(() -> newMac(key));
    }

    /**
     * The token for this name and password, which are in NFC. Already complete when both it and the token are in
     * memory. Fails with a {@link ProblemException}.
     */
    public CompletableFuture<TokenKey> token(ApiFacts api, String name, Secret password, InetAddress address) {
        Guesser guesser = Guesser.of(api.id(), name, address);
        Problem blocked = throttle.refusal(guesser);
        if (blocked != null) {
            return CompletableFuture.failedFuture(blocked.exception());
        }
        Digest digest = digest(api, name, password);
        Supplier<AuthenticationRequest> request =
                () -> new AuthenticationRequest(name, password, null, Map.of(), Cidr.format(address));
        TokenKey known = byDigest.getIfPresent(digest);
        if (known == null) {
            return joinOrStart(api, request.get(), guesser, digest, null);
        }
        return tokens.find(known)
                .thenCompose(token -> token.isPresent() && token.get().fault(clock.millis()) == null
                        ? completedFuture(known)
                        : joinOrStart(api, request.get(), guesser, digest, known));
    }

    private CompletableFuture<TokenKey> joinOrStart(
            ApiFacts api, AuthenticationRequest request, Guesser guesser, Digest digest, @Nullable TokenKey dead) {
        Flight flight = new Flight(digest, guesser.address());
        CompletableFuture<TokenKey> mine = new CompletableFuture<>();
        CompletableFuture<TokenKey> earlier = flights.putIfAbsent(flight, mine);
        if (earlier != null) {
            return earlier;
        }
        // A flight may have landed since the caller looked.
        TokenKey landed = byDigest.getIfPresent(digest);
        CompletableFuture<TokenKey> result = landed != null && !landed.equals(dead)
                ? completedFuture(landed)
                : signOn(api, request, guesser, digest, dead != null);
        var unused = result.whenComplete((key, failure) -> {
            flights.remove(flight);
            if (failure == null) {
                mine.complete(key);
            } else {
                mine.completeExceptionally(failure);
            }
        });
        return mine;
    }

    private CompletableFuture<TokenKey> signOn(
            ApiFacts api, AuthenticationRequest request, Guesser guesser, Digest digest, boolean seenBefore) {
        // The cache has just revealed that this guess is not the cached password, so it counts before any hashing.
        boolean counted = !seenBefore && cachedNames.getIfPresent(guesser.name()) != null;
        Problem blocked = counted ? throttle.strike(guesser) : null;
        if (blocked != null) {
            return CompletableFuture.failedFuture(blocked.exception());
        }
        return signOns.start(new SignOn(api, request, false, TokenEntity.BASIC, guesser, counted))
                .handle((signedOn, failure) -> {
                    if (failure != null) {
                        Problem problem = Failures.toProblem(failure);
                        if (problem.statusCode() == 401) {
                            byDigest.invalidate(digest);
                        } else if (counted) {
                            throttle.shareLater(guesser);
                        }
                        throw problem.exception();
                    }
                    if (counted) {
                        throttle.pardon(guesser);
                    }
                    TokenKey key = TokenKey.of(api.id(), signedOn.value());
                    cachedNames.put(guesser.name(), true);
                    byDigest.put(digest, key);
                    return key;
                });
    }

    private Digest digest(ApiFacts api, String name, Secret password) {
        String text = api.id() + ":" + name.length() + ":" + name + password.reveal();
        ByteBuffer words = ByteBuffer.wrap(mac.get().doFinal(text.getBytes(UTF_8)));
        return new Digest(words.getLong(), words.getLong());
    }

    private static Mac newMac(byte[] key) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(key, HMAC));
            return mac;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
