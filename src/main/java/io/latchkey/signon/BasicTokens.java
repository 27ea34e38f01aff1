package io.latchkey.signon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.latchkey.api.ApiFacts;
import io.latchkey.issuing.TokenRequest;
import io.latchkey.problem.Failures;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.token.TokenCache;
import io.latchkey.token.TokenEntity;
import io.latchkey.token.TokenKey;
import io.latchkey.wire.Cidr;
import jakarta.inject.Singleton;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** HTTP Basic: signs on once, then maps the same name and password to that token for as long as it works. */
@Singleton
public class BasicTokens {
    private static final int MAX_ENTRIES = 100_000;
    private static final String HMAC = "HmacSHA256";

    /** A name and password under a key that never leaves this process. */
    private record Digest(long first, long second) {}

    private record Asked(List<NameAndPassword> readings, InetAddress address) {}

    /** Requests with the same key share one sign-on. It has the address, because the throttle blocks by address. */
    private record RunningKey(Digest digest, long address) {}

    private final Cache<Digest, TokenKey> byDigest = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MAX_ENTRIES)
            .build();
    /** The user names that have a cached password. It is the larger cache, so that it never forgets a name first. */
    private final Cache<Long, Boolean> cachedNames = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(2 * MAX_ENTRIES)
            .build();

    private final ConcurrentMap<RunningKey, CompletableFuture<TokenKey>> running = new ConcurrentHashMap<>();
    private final PasswordSignOn passwords;
    private final Throttle throttle;
    private final TokenCache tokens;
    private final Clock clock;

    @SuppressWarnings("ThreadLocalUsage") // The key is per instance, and there is one instance.
    private final ThreadLocal<Mac> mac;

    BasicTokens(PasswordSignOn passwords, Throttle throttle, TokenCache tokens, Clock clock) {
        this.passwords = passwords;
        this.throttle = throttle;
        this.tokens = tokens;
        this.clock = clock;
        byte[] key = new byte[32];
        new SecureRandom().nextBytes(key);
        this.mac = ThreadLocal.withInitial(() -> newMac(key));
    }

    /**
     * The token for a name and password, in their one or two {@code readings}. Already complete when both they and the
     * token are in memory. Fails with a {@link ProblemException}.
     */
    public CompletableFuture<TokenKey> token(ApiFacts api, List<NameAndPassword> readings, InetAddress address) {
        ThrottleKeys keys = ThrottleKeys.of(api.id(), readings.get(0).name(), address);
        Problem blocked = throttle.refusal(keys);
        if (blocked != null) {
            return CompletableFuture.failedFuture(blocked.exception());
        }
        Digest digest = digest(api, readings);
        var request = new Asked(readings, address);
        TokenKey known = byDigest.getIfPresent(digest);
        if (known == null) {
            return joinOrStart(api, request, keys, digest, null);
        }
        return tokens.find(known)
                .thenCompose(token -> token.isPresent() && token.get().fault(clock.millis()) == null
                        ? completedFuture(known)
                        : joinOrStart(api, request, keys, digest, known));
    }

    private CompletableFuture<TokenKey> joinOrStart(
            ApiFacts api, Asked request, ThrottleKeys keys, Digest digest, @Nullable TokenKey dead) {
        RunningKey runningKey = new RunningKey(digest, keys.address());
        CompletableFuture<TokenKey> mine = new CompletableFuture<>();
        CompletableFuture<TokenKey> earlier = running.putIfAbsent(runningKey, mine);
        if (earlier != null) {
            return earlier;
        }
        // Another request may have finished this sign-on meanwhile.
        TokenKey finished = byDigest.getIfPresent(digest);
        CompletableFuture<TokenKey> result = finished != null && !finished.equals(dead)
                ? completedFuture(finished)
                : signOn(api, request, keys, digest, dead != null);
        var unused = result.whenComplete((key, failure) -> {
            running.remove(runningKey);
            if (failure == null) {
                mine.complete(key);
            } else {
                mine.completeExceptionally(failure);
            }
        });
        return mine;
    }

    private CompletableFuture<TokenKey> signOn(
            ApiFacts api, Asked request, ThrottleKeys keys, Digest digest, boolean seenBefore) {
        // A cached password is answered at once, so a slow answer tells a guesser "wrong" without waiting for the hash.
        // Such a guess therefore counts as a failure now, and is taken back if it proves right.
        boolean counted = !seenBefore && cachedNames.getIfPresent(keys.name()) != null;
        Problem blocked = counted ? throttle.strike(keys) : null;
        if (blocked != null) {
            return CompletableFuture.failedFuture(blocked.exception());
        }
        var wanted = new TokenRequest(api, TokenEntity.BASIC, "sign-on.basic", Cidr.format(request.address()));
        return passwords
                .signOn(PasswordAttempt.of(wanted, request.readings(), request.address(), counted))
                .handle((issued, failure) -> {
                    if (failure != null) {
                        Problem problem = Failures.toProblem(failure);
                        if (problem.statusCode() == 401) {
                            byDigest.invalidate(digest);
                        } else if (counted) {
                            throttle.shareLater(keys);
                        }
                        throw problem.exception();
                    }
                    if (counted) {
                        throttle.pardon(keys);
                    }
                    TokenKey key = TokenKey.of(api.id(), issued.value());
                    cachedNames.put(keys.name(), true);
                    byDigest.put(digest, key);
                    return key;
                });
    }

    private Digest digest(ApiFacts api, List<NameAndPassword> readings) {
        // Neither a name nor a password can hold a NUL.
        var text = new StringBuilder().append(api.id());
        readings.forEach(one -> text.append('\0')
                .append(one.name())
                .append('\0')
                .append(one.password().reveal()));
        ByteBuffer words = ByteBuffer.wrap(mac.get().doFinal(text.toString().getBytes(UTF_8)));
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
