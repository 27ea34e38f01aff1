package io.latchkey.user;

import static org.assertj.core.api.Assertions.assertThat;

import io.latchkey.spi.Secret;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.crypto.params.Argon2Parameters;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The hashes are from Argon2's reference program. */
class PasswordHasherTest {
    private static final Secret PASSWORD = Secret.of("correct horse");
    private static final String OURS =
            "$argon2id$v=19$m=19456,t=2,p=1$MDEyMzQ1Njc4OWFiY2RlZg$rk2Mi3E4dgRMg0fHaYaptWVZRKqs//6b6k3/nntqGJk";
    private static final String LARGER =
            "$argon2id$v=19$m=32768,t=1,p=2$MDEyMzQ1Njc4OWFiY2RlZg$R9A++BuJJBuBpE1CcPoKgOAsnnGY2XGCEwtP9AswegQ";
    private static final String SHORT_SALT =
            "$argon2id$v=19$m=19456,t=2,p=1$MDEyMzQ1Njc$68HywYci3OqbgXx9IfAEJkC+MFsxHkdLom2hvExQ9vQ";

    static Stream<Named<PasswordHasher>> hashers() {
        return Stream.of(
                Named.of("this platform's", new PasswordHasher(Optional.of(2))),
                Named.of("Java", new PasswordHasher(Optional.of(2), Optional::empty)));
    }

    @ParameterizedTest
    @MethodSource("hashers")
    void aSaltOfAnotherLengthVerifiesAndIsDueToBeReplaced(PasswordHasher hasher) {
        assertThat(hasher.verify(SHORT_SALT, PASSWORD)).isTrue();
        assertThat(PasswordHasher.isCurrent(SHORT_SALT)).isFalse();
        assertThat(PasswordHasher.isCurrent(hasher.hash(PASSWORD))).isTrue();
    }

    @ParameterizedTest
    @MethodSource("hashers")
    void memoryThatAnotherHashHasUsedChangesNoResult(PasswordHasher hasher) {
        assertThat(hasher.verify(OURS, PASSWORD)).isTrue();
        assertThat(hasher.verify(OURS, Secret.of("correct house"))).isFalse();
        assertThat(hasher.verify(LARGER, PASSWORD)).isTrue();
        assertThat(hasher.verify(OURS, PASSWORD)).isTrue();
    }

    @ParameterizedTest
    @MethodSource("hashers")
    void hashesThatRunTogetherShareNoMemory(PasswordHasher hasher) {
        var results = IntStream.range(0, 6)
                .mapToObj(i -> CompletableFuture.supplyAsync(
                        () -> hasher.verify(OURS, PASSWORD), work -> new Thread(work).start()))
                .toList();
        assertThat(results).allMatch(CompletableFuture::join);
    }

    @Test
    void memoryIsKeptWhileInUseAndReleasedOnceIdle() {
        var memory = new HashMemory(8);
        var pool = poolOf(memory);
        memory.releaseIfIdle();
        assertThat(poolOf(memory)).isNotNull().isSameAs(pool);
        memory.releaseIfIdle();
        memory.releaseIfIdle();
        assertThat(poolOf(memory)).isNotSameAs(pool);
    }

    private static Object poolOf(HashMemory memory) {
        var settings = new Argon2Parameters.Builder();
        memory.lendTo(settings);
        return settings.build().getBlockPool();
    }
}
