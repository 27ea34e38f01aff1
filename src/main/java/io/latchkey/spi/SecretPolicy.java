package io.latchkey.spi;

/**
 * Says which of a provider's settings decide where, or how safely, its secret settings are sent. To change such a
 * setting an administrator must send the secrets again, so that nobody can have a secret that they cannot read
 * delivered to a server of their own.
 *
 * <p>It is optional. Implement it in the provider's own bean, or in another. Without one, {@link
 * SettingChange#mayMoveSecrets()} decides.
 */
public interface SecretPolicy {
    /** The {@link AuthenticationProvider#type()} that this is for. */
    String type();

    /** Whether this change could send a secret to a new address, or less safely. If in doubt, say true. */
    boolean movesSecrets(SettingChange change);
}
