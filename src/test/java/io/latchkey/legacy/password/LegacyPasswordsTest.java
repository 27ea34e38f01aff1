package io.latchkey.legacy.password;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.legacy.export.Export.PasswordDigest;
import io.latchkey.spi.Secret;
import io.latchkey.user.PasswordHasher;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class LegacyPasswordsTest {
    private static final String DIGEST =
            "K+O904aqYUiuBD1XHkdxoBGS12urj8//8VrgshFJhqJNFyyx38u01R80n8ReqzUex65gl4ucZeK6917NNAIxSQ==";
    private static final String BARE =
            LegacyPasswords.bare(new PasswordDigest("AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwd", Secret.of(DIGEST)));

    private final LegacyPasswords passwords = new LegacyPasswords(new PasswordHasher(Optional.empty()));

    @Test
    void onlyThePasswordMatchesAndNotItsOldHash() {
        String wrapped = passwords.wrap(BARE);

        assertThat(wrapped).contains("$argon2id$").doesNotContain(DIGEST);
        for (String stored : List.of(BARE, wrapped)) {
            assertThat(passwords.recognizes(stored)).isTrue();
            assertThat(passwords.verify(stored, Secret.of("example-pass"))).isTrue();
            assertThat(passwords.verify(stored, Secret.of("Example-pass"))).isFalse();
            assertThat(passwords.verify(stored, Secret.of(DIGEST))).isFalse();
        }
    }

    @Test
    void aPasswordThatWasSetDecomposedStillMatches() throws NoSuchAlgorithmException {
        byte[] digest = MessageDigest.getInstance("SHA-512").digest("\0\0\0cre\u0300me".getBytes(UTF_8));
        var old = new PasswordDigest("AAAA", Secret.of(Base64.getEncoder().encodeToString(digest)));

        assertThat(passwords.verify(passwords.wrap(LegacyPasswords.bare(old)), Secret.of("crème")))
                .isTrue();
    }
}
