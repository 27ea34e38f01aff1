package io.latchkey.user;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.latchkey.problem.Problem;
import io.latchkey.spi.Secret;
import io.latchkey.upkeep.Schedule;
import io.latchkey.wire.Text;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Base64;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** Argon2id (RFC 9106) in the PHC string format. Only a few hashes run at once, so that checks keep the other cores. */
@Singleton
public class PasswordHasher {
    public static final int MIN_PASSWORD = 8;

    private static final int MEMORY_KIB = 19 * 1024;
    private static final int PASSES = 2;
    private static final String PREFIX = "$argon2id$v=19$m=" + MEMORY_KIB + ",t=" + PASSES + ",p=1$";
    private static final Pattern FORMAT = Pattern.compile(
            "\\$argon2id\\$v=19\\$m=([0-9]{1,6}),t=([0-9]{1,2}),p=([0-9]{1,2})\\$([A-Za-z0-9+/]{11,})\\$([A-Za-z0-9+/]{22,})");
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** Costs a full hash to verify, and matches no password. */
    static final String DECOY = PREFIX + "A".repeat(22) + "$" + "A".repeat(43);

    private final SecureRandom random = new SecureRandom();
    private final Semaphore turns;
    private final int allTurns;
    private final HashMemory hashMemory;
    private final Supplier<Optional<Libsodium>> libsodium;

    /** Loads the library at the first hash, so that a start does not wait for it. */
    private static final class Loaded {
        static final Optional<Libsodium> LIBSODIUM = Libsodium.load(Path.of(System.getProperty("java.io.tmpdir")));
    }

    @Inject
    public PasswordHasher(@ConfigProperty(name = "latchkey.hash-threads") Optional<Integer> threads) {
        this(threads, () -> Loaded.LIBSODIUM);
    }

    PasswordHasher(Optional<Integer> threads, Supplier<Optional<Libsodium>> libsodium) {
        this.libsodium = libsodium;
        // A hash in Java holds its 19 MiB on the heap.
        long fit = Math.min(
                Runtime.getRuntime().availableProcessors() / 2,
                Runtime.getRuntime().maxMemory() / 4 / (MEMORY_KIB * 1024L));
        int count = threads.orElse((int) Math.max(1, fit));
        if (count < 1) {
            throw new IllegalArgumentException("LATCHKEY_HASH_THREADS must be at least 1");
        }
        this.turns = new Semaphore(count, true);
        this.allTurns = count;
        // Each hash also takes four blocks to compute in.
        this.hashMemory = new HashMemory(count * (MEMORY_KIB + 4));
    }

    void schedule(@Observes Schedule schedule) {
        schedule.every(Duration.ofSeconds(10), hashMemory::releaseIfIdle);
    }

    /** Why a password may not be chosen, or null. */
    public static @Nullable String fault(Secret password) {
        String fault = Text.fault(password.reveal(), Text.MAX_PASSWORD);
        if (fault != null) {
            return fault;
        }
        boolean tooShort = Text.length(Text.normalize(password.reveal())) < MIN_PASSWORD;
        return tooShort ? "must be " + MIN_PASSWORD + " to " + Text.MAX_PASSWORD + " characters" : null;
    }

    /** Blocks until its turn, so do not call it in a transaction. */
    public String hash(Secret password) {
        byte[] salt = new byte[Libsodium.SALT_BYTES];
        random.nextBytes(salt);
        Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
        return PREFIX + base64.encodeToString(salt) + "$"
                + base64.encodeToString(derive(password, salt, MEMORY_KIB, PASSES, 1, 32));
    }

    /** A stored value of another format matches nothing, and takes as long to say so. */
    public boolean verify(String stored, Secret password) {
        Matcher parts = FORMAT.matcher(stored);
        if (!parts.matches()) {
            return verify(DECOY, password);
        }
        byte[] expected = Base64.getDecoder().decode(parts.group(5));
        byte[] actual = derive(
                password,
                Base64.getDecoder().decode(parts.group(4)),
                Integer.parseInt(parts.group(1)),
                Integer.parseInt(parts.group(2)),
                Integer.parseInt(parts.group(3)),
                expected.length);
        return MessageDigest.isEqual(expected, actual);
    }

    static boolean hasOurCost(String stored) {
        return stored.startsWith(PREFIX);
    }

    /** Another system's hash with another length of salt is not: it would take longer to verify than the decoy. */
    static boolean isCurrent(String stored) {
        return hasOurCost(stored) && stored.lastIndexOf('$') == DECOY.lastIndexOf('$');
    }

    byte[] derive(Argon2Parameters.Builder settings, byte[] password, int length) {
        hashMemory.lendTo(settings);
        Argon2Parameters parameters = settings.build();
        return inTurn(parameters.getMemory(), () -> {
            Argon2BytesGenerator argon2 = new Argon2BytesGenerator();
            argon2.init(parameters);
            byte[] hash = new byte[length];
            argon2.generateBytes(password, hash);
            return hash;
        });
    }

    /** A hash that needs more memory than ours takes the turns of several. */
    <T> T inTurn(int memoryKib, Supplier<T> hash) {
        int needed = Math.max(1, Math.min(allTurns, (memoryKib + MEMORY_KIB - 1) / MEMORY_KIB));
        awaitTurns(needed);
        try {
            return hash.get();
        } finally {
            turns.release(needed);
        }
    }

    private byte[] derive(Secret password, byte[] salt, int memory, int passes, int lanes, int length) {
        byte[] bytes = Text.normalize(password.reveal()).getBytes(UTF_8);
        Optional<Libsodium> inC = libsodium.get();
        if (inC.isPresent() && lanes == 1 && salt.length == Libsodium.SALT_BYTES) {
            return inTurn(memory, () -> inC.get().argon2id(bytes, salt, memory, passes, length));
        }
        Argon2Parameters.Builder parameters = new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
                .withVersion(Argon2Parameters.ARGON2_VERSION_13)
                .withMemoryAsKB(memory)
                .withIterations(passes)
                .withParallelism(lanes)
                .withSalt(salt);
        return derive(parameters, bytes, length);
    }

    private void awaitTurns(int needed) {
        try {
            if (turns.tryAcquire(needed, PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw Problem.unavailable("too many passwords are waiting to be hashed").exception();
    }
}
