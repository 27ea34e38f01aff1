package io.latchkey.trust;

import static io.latchkey.input.ValidText.Kind.LINE;
import static io.latchkey.input.ValidText.Kind.URL;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiName;
import io.latchkey.input.Checks;
import io.latchkey.input.Patchable;
import io.latchkey.input.ValidText;
import io.latchkey.problem.Problem;
import io.latchkey.wire.Globals;
import io.latchkey.wire.Json;
import io.latchkey.wire.Text;
import io.latchkey.wire.TrustedCertificates;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.security.cert.CertificateException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A trusted issuer, as administrators read and write it.
 *
 * @param globals a global's name, and the claim that gives its value
 */
@RegisterForReflection
public record Issuer(
        @NotEmpty @Pattern(regexp = "(?!\\.+$)[\\w.-]{0,64}", message = ApiName.PART_RULE)
        String name,

        @NotEmpty @ValidText(URL) String issuer,
        @NotEmpty @ValidText(URL) String audience,
        @Nullable ObjectNode jwks,
        @ValidText(URL) @Nullable String jwksUri,
        @ValidText(ValidText.Kind.UNLIMITED) @Nullable String caCertificate,
        @Size(max = 1000) List<IssuerRule> rules,
        @NotEmpty @ValidText(LINE) String userClaim,
        Map<String, String> globals,
        @Positive int tokenLifetimeSeconds,
        boolean singleUse)
        implements Patchable<Issuer> {
    public static final Issuer DEFAULTS = of(new IssuerEntity(), List.of());

    static Issuer of(IssuerEntity row, List<IssuerRule> rules) {
        return new Issuer(
                row.name,
                row.issuer,
                row.audience,
                row.jwks == null ? null : (ObjectNode) Json.read(row.jwks),
                row.jwksUri,
                row.caCertificate,
                rules,
                row.userClaim,
                Collections.unmodifiableMap(new TreeMap<>(row.globals)),
                row.tokenLifetimeSeconds,
                row.singleUse);
    }

    /** Copies everything but the rules. */
    void copyTo(IssuerEntity row) {
        row.name = name;
        row.issuer = Text.trim(issuer);
        row.audience = Text.trim(audience);
        // The same keys with their members in another order are no change, and must not end tokens.
        if (jwks == null || row.jwks == null || !jwks.equals(Json.read(row.jwks))) {
            row.jwks = jwks == null ? null : PublicKeys.checked(jwks);
        }
        row.jwksUri = Checks.emptyAsNull(Text.trim(requireNonNullElse(jwksUri, "")));
        row.caCertificate = Checks.emptyAsNull(caCertificate);
        row.userClaim = userClaim;
        row.globals = Globals.check("globals", globals);
        row.tokenLifetimeSeconds = tokenLifetimeSeconds;
        row.singleUse = singleUse;
        checkKeySource(row);
    }

    private static void checkKeySource(IssuerEntity row) {
        Checks.require(row.jwks == null || row.jwksUri == null, "jwksUri", "cannot be given together with jwks");
        Checks.require(
                row.jwksUri == null || KeyFetcher.address(row.jwksUri) != null, "jwksUri", KeyFetcher.ADDRESS_RULE);
        Checks.require(
                row.jwks != null || row.jwksUri != null || KeyFetcher.address(row.issuer) != null,
                "issuer",
                KeyFetcher.ADDRESS_RULE + ", unless jwks or jwksUri gives its keys");
        try {
            if (row.caCertificate != null) {
                TrustedCertificates.only(row.caCertificate);
            }
        } catch (CertificateException e) {
            throw Problem.badInput("caCertificate", TrustedCertificates.RULE).exception();
        }
    }
}
