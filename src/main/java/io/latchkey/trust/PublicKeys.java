package io.latchkey.trust;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.input.Checks;
import io.latchkey.wire.AsciiJson;
import java.util.List;
import java.util.stream.Stream;
import org.jose4j.jwa.AlgorithmConstraints;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwk.PublicJsonWebKey;
import org.jose4j.jwk.VerificationJwkSelector;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.lang.JoseException;

/** An issuer's JWK Set (RFC 7517). No header of a JWT, such as {@code jwk} or {@code jku}, can add to it. */
final class PublicKeys {
    /** Asymmetric ones only. With any other, whoever knows the key could sign. */
    static final List<String> ALGORITHMS =
            List.of("RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA");

    private static final int MAX_KEYS = 100;

    private final List<JsonWebKey> keys;

    private PublicKeys(List<JsonWebKey> keys) {
        this.keys = keys;
    }

    /** Keys that cannot verify a signature are left out (RFC 7517 section 5). */
    static PublicKeys read(JsonNode set) {
        return new PublicKeys(set.path("keys")
                .valueStream()
                .limit(MAX_KEYS)
                .flatMap(PublicKeys::publicKey)
                .toList());
    }

    /** Returns a set that an administrator gave as text to store, or throws a 400. */
    static String checked(ObjectNode set) {
        Checks.require(
                set.path("keys").valueStream().noneMatch(key -> key.has("d") || key.has("k")),
                "jwks",
                "holds a private or symmetric key; give only public keys");
        Checks.require(set.path("keys").size() <= MAX_KEYS, "jwks", "must have at most " + MAX_KEYS + " keys");
        Checks.require(
                !read(set).isEmpty(), "jwks", "must be a JWK Set, {\"keys\": [...]}, with an RSA, EC or Ed25519 key");
        return AsciiJson.of(set.toString());
    }

    boolean isEmpty() {
        return keys.isEmpty();
    }

    boolean has(String keyId) {
        return keys.stream().anyMatch(key -> keyId.equals(key.getKeyId()));
    }

    boolean verify(Jwt jwt) {
        try {
            return new VerificationJwkSelector()
                    .selectList(signatureOf(jwt), keys).stream().anyMatch(key -> verify(jwt, key));
        } catch (JoseException | RuntimeException e) {
            // The library throws unchecked exceptions for a header member of the wrong type.
            return false;
        }
    }

    private static boolean verify(Jwt jwt, JsonWebKey key) {
        try {
            JsonWebSignature signature = signatureOf(jwt);
            signature.setKey(key.getKey());
            return (key.getAlgorithm() == null || key.getAlgorithm().equals(jwt.header("alg")))
                    && signature.verifySignature();
        } catch (JoseException e) {
            return false;
        }
    }

    private static JsonWebSignature signatureOf(Jwt jwt) throws JoseException {
        var signature = new JsonWebSignature();
        signature.setAlgorithmConstraints(new AlgorithmConstraints(
                AlgorithmConstraints.ConstraintType.PERMIT, ALGORITHMS.toArray(String[]::new)));
        signature.setCompactSerialization(jwt.compact());
        return signature;
    }

    private static Stream<JsonWebKey> publicKey(JsonNode key) {
        try {
            JsonWebKey read = JsonWebKey.Factory.newJwk(key.toString());
            return read instanceof PublicJsonWebKey && !key.has("d") ? Stream.of(read) : Stream.empty();
        } catch (JoseException | RuntimeException e) {
            return Stream.empty();
        }
    }
}
