package io.latchkey.user;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.latchkey.input.Checks;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Digests;
import io.latchkey.wire.Text;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.text.Normalizer;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;
import org.bouncycastle.crypto.params.Argon2Parameters;

/** Argon2 and bcrypt hashes that other systems made. Their cost is bounded, since anyone can make Latchkey verify one. */
@Singleton
class ForeignHashes implements PasswordScheme {
    private static final int MAX_BCRYPT_COST = 14;
    private static final int MAX_ARGON2_KIB = 128 * 1024;
    private static final int MAX_ARGON2_WORK_KIB = 512 * 1024;

    private static final Pattern BCRYPT = Pattern.compile("\\$2[aby]\\$([0-3][0-9])\\$[./A-Za-z0-9]{53}");
    private static final Pattern ARGON2 = Pattern.compile(
            "\\$argon2(id|i|d)\\$v=(16|19)\\$m=([0-9]{1,7}),t=([1-9][0-9]?),p=([1-9][0-9]?)\\$([A-Za-z0-9+/]{11,128})\\$([A-Za-z0-9+/]{22,172})");

    private final PasswordHasher hasher;

    ForeignHashes(PasswordHasher hasher) {
        this.hasher = hasher;
    }

    /** Returns the text to store, or throws a 400. */
    static String checked(Secret given) {
        String hash = Text.trim(given.reveal());
        Matcher bcrypt = BCRYPT.matcher(hash);
        Matcher argon2 = ARGON2.matcher(hash);
        if (bcrypt.matches()) {
            int cost = Integer.parseInt(bcrypt.group(1));
            require(cost >= 4 && cost <= MAX_BCRYPT_COST, "bcrypt's cost must be 4 to " + MAX_BCRYPT_COST);
            return hash;
        }
        require(
                argon2.matches()
                        && argon2.group(6).length() % 4 != 1
                        && argon2.group(7).length() % 4 != 1,
                "must be a whole bcrypt hash ($2y$...) or Argon2 hash ($argon2id$v=19$...)");
        long memory = Long.parseLong(argon2.group(3));
        long most = Math.min(MAX_ARGON2_KIB, Runtime.getRuntime().maxMemory() / 4 / 1024);
        require(
                memory >= 8L * Integer.parseInt(argon2.group(5))
                        && memory <= most
                        && memory * Integer.parseInt(argon2.group(4)) <= MAX_ARGON2_WORK_KIB,
                "Argon2's m must be from 8 times p to " + most + ", and m times t at most " + MAX_ARGON2_WORK_KIB);
        return hash;
    }

    /** It lacks the hash's salt, so no password can be tried against it. */
    static String fingerprint(Secret given) {
        return Digests.sha256Hex(Text.trim(given.reveal()));
    }

    @Override
    public boolean recognizes(String stored) {
        return !PasswordHasher.hasOurCost(stored)
                && (BCRYPT.matcher(stored).matches() || ARGON2.matcher(stored).matches());
    }

    /** The other system hashed the bytes as they were sent, so a password with accents may be in either Unicode form. */
    @Override
    public boolean verify(String stored, Secret password) {
        boolean matches = Stream.of(Normalizer.Form.NFC, Normalizer.Form.NFD)
                .map(form -> Normalizer.normalize(password.reveal(), form))
                .distinct()
                .anyMatch(form -> matches(stored, form.getBytes(UTF_8)));
        // A cheap hash must not answer sooner than an unknown user does.
        return matches || hasher.verify(PasswordHasher.DECOY, password);
    }

    private boolean matches(String stored, byte[] password) {
        Matcher argon2 = ARGON2.matcher(stored);
        if (!argon2.matches()) {
            return hasher.inTurn(0, () -> OpenBSDBCrypt.checkPassword(stored, password));
        }
        int type = switch (argon2.group(1)) {
            case "id" -> Argon2Parameters.ARGON2_id;
            case "i" -> Argon2Parameters.ARGON2_i;
            default -> Argon2Parameters.ARGON2_d;
        };
        byte[] expected = Base64.getDecoder().decode(argon2.group(7));
        Argon2Parameters.Builder parameters = new Argon2Parameters.Builder(type)
                .withVersion(Integer.parseInt(argon2.group(2)))
                .withMemoryAsKB(Integer.parseInt(argon2.group(3)))
                .withIterations(Integer.parseInt(argon2.group(4)))
                .withParallelism(Integer.parseInt(argon2.group(5)))
                .withSalt(Base64.getDecoder().decode(argon2.group(6)));
        return MessageDigest.isEqual(expected, hasher.derive(parameters, password, expected.length));
    }

    private static void require(boolean holds, String otherwise) {
        Checks.require(holds, "passwordHash", otherwise);
    }
}
