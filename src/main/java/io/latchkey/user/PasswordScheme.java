package io.latchkey.user;

import io.latchkey.spi.Secret;

/** A bean that verifies stored hashes of another format. Such a hash is replaced at the user's next sign-on. */
public interface PasswordScheme {

    boolean recognizes(String stored);

    /** Must cost about one {@link PasswordHasher#verify}, so that timing does not reveal which users exist. */
    boolean verify(String stored, Secret password);
}
