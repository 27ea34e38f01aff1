package io.latchkey.trust;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.latchkey.api.ApiName;
import io.latchkey.api.IssuerFacts;
import io.latchkey.input.Checks;
import io.latchkey.input.Patchable;
import io.latchkey.problem.Problem;
import io.latchkey.problem.ProblemException;
import io.latchkey.role.RoleNames;
import io.latchkey.spi.Secret;
import io.latchkey.wire.Text;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells an administrator what an issuer would make of a JWT, and why. It issues nothing and uses up no {@code jti}. */
@Singleton
public class JwtTrial {
    /** The JWT to try. */
    @RegisterForReflection
    public record JwtToCheck(@Nullable Secret jwt) implements Patchable<JwtToCheck> {
        public static final JwtToCheck DEFAULTS = new JwtToCheck(null);
    }

    /** The verdict. The {@code claims} are as the JWT has them, believed or not. */
    @RegisterForReflection
    public record JwtCheck(
            boolean accepted,
            List<String> problems,
            @Nullable String userIdentifier,
            List<String> roles,
            @Nullable ObjectNode claims,
            List<RuleMatch> rules) {}

    /** One for each rule, in their order. */
    @RegisterForReflection
    public record RuleMatch(boolean matches, List<String> mismatches) {}

    private final IssuerService issuers;
    private final Signatures signatures;
    private final RoleNames roles;
    private final Clock clock;

    JwtTrial(IssuerService issuers, Signatures signatures, RoleNames roles, Clock clock) {
        this.issuers = issuers;
        this.signatures = signatures;
        this.roles = roles;
        this.clock = clock;
    }

    /** Blocks while the issuer's keys are fetched. */
    public JwtCheck run(ApiName api, String name, JwtToCheck given) {
        IssuerFacts issuer = issuers.factsOf(api, name);
        Checks.require(given.jwt != null, "jwt", "is required");
        Jwt jwt;
        try {
            jwt = Jwt.read(requireNonNull(given.jwt).reveal());
        } catch (ProblemException e) {
            throw Problem.badInput(e.problem().errorMessage()).at("jwt").exception();
        }
        ClaimMatch match = ClaimMatch.of(jwt, issuer, clock.instant());
        List<String> problems = Stream.concat(signatureFault(jwt, issuer).stream(), match.problems().stream())
                .toList();
        return new JwtCheck(
                problems.isEmpty(),
                problems,
                match.userIdentifier(),
                roles.namesFor(Stream.of(match.roleIds())).apply(match.roleIds()),
                jwt.claims(),
                IntStream.range(0, issuer.rules().size())
                        .mapToObj(i -> explain(
                                jwt, issuer.rules().get(i), match.mismatches().get(i)))
                        .toList());
    }

    private Optional<String> signatureFault(Jwt jwt, IssuerFacts issuer) {
        try {
            return signatures.fault(jwt, issuer).join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Signatures.KeysUnavailable away) {
                return Optional.of("the issuer's keys could not be fetched: " + away.getMessage());
            }
            throw e;
        }
    }

    private static RuleMatch explain(Jwt jwt, IssuerFacts.Rule rule, List<String> mismatches) {
        return new RuleMatch(
                mismatches.isEmpty(),
                mismatches.stream()
                        .map(name -> name + " is "
                                + (jwt.claim(name).isMissingNode()
                                        ? "missing"
                                        : Text.printable(jwt.claim(name).toString(), 300))
                                + ", and the rule wants \"" + rule.claims().get(name) + "\"")
                        .toList());
    }
}
