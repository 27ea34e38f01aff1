package io.latchkey.legacy.password;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.latchkey.legacy.export.Export.PasswordDigest;
import io.latchkey.spi.Secret;
import io.latchkey.user.PasswordHasher;
import io.latchkey.user.PasswordScheme;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.text.Normalizer;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The vendor's salted SHA-512 is quick to guess at, so it is stored inside Argon2id: the digest takes the place of the
 * password. Only the users of a large import have the bare digest, until {@link PendingWraps} gets to them.
 */
@Singleton
public class LegacyPasswords implements PasswordScheme {
    static final String BARE = "$lac-sha512$";
    private static final String WRAPPED = "$lac-wrapped$";
    private static final Pattern FORMAT = Pattern.compile("\\$lac-(?:sha512|wrapped)\\$([A-Za-z0-9+/=]*)\\$(.+)");

    private final PasswordHasher hasher;

    LegacyPasswords(PasswordHasher hasher) {
        this.hasher = hasher;
    }

    public static String bare(PasswordDigest password) {
        return BARE + password.salt() + "$" + password.digest().reveal();
    }

    /** Takes as long as a sign-on, so call it outside a transaction. */
    public String wrap(String bare) {
        Matcher parts = FORMAT.matcher(bare);
        if (!bare.startsWith(BARE) || !parts.matches()) {
            throw new IllegalArgumentException("Not a bare Live API Creator hash");
        }
        return WRAPPED + parts.group(1) + "$" + hasher.hash(Secret.of(parts.group(2)));
    }

    @Override
    public boolean recognizes(String stored) {
        return stored.startsWith(BARE) || stored.startsWith(WRAPPED);
    }

    /** The vendor hashed the bytes as they were sent, so a password with accents may be in either Unicode form. */
    @Override
    public boolean verify(String stored, Secret password) {
        Matcher parts = FORMAT.matcher(stored);
        if (!parts.matches()) {
            return hasher.verify(stored, password);
        }
        byte[] salt = Base64.getDecoder().decode(parts.group(1));
        return Stream.of(Normalizer.Form.NFC, Normalizer.Form.NFD)
                .map(form -> Normalizer.normalize(password.reveal(), form))
                .distinct()
                .map(form -> digest(salt, form))
                .anyMatch(digest -> matches(stored.startsWith(BARE), parts.group(2), digest));
    }

    private boolean matches(boolean bare, String expected, Secret digest) {
        // For a bare digest this matches nothing, and is there to take the usual time.
        boolean wrappedMatches = hasher.verify(expected, digest);
        return bare ? digest.equals(Secret.of(expected)) : wrappedMatches;
    }

    private static Secret digest(byte[] salt, String password) {
        try {
            MessageDigest sha512 = MessageDigest.getInstance("SHA-512");
            sha512.update(salt);
            return Secret.of(Base64.getEncoder().encodeToString(sha512.digest(password.getBytes(UTF_8))));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
