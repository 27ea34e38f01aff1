package io.latchkey.trust;

import io.latchkey.input.Checks;
import io.latchkey.input.ValidText;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;

/** Refuses a rule that would trust everyone who can get a JWT from its issuer. */
final class RuleCheck {
    private static final int MAX_CLAIMS = 50;

    /** Every JWT that gets as far as the rules has these, so they tell no caller from another. */
    private static final Set<String> SAME_FOR_ALL = Set.of("iss", "aud", "exp", "iat", "nbf", "jti");

    /** Anyone with a GitHub account gets JWTs from it, for any audience. */
    private static final String GITHUB = "https://token.actions.githubusercontent.com";

    /** The claims of that issuer which can name an owner, and the values that do. */
    private static final Map<String, String> GITHUB_OWNER = Map.of(
            "repository_id", "[0-9]+",
            "repository_owner_id", "[0-9]+",
            "enterprise_id", "[0-9]+",
            "repository_owner", "[^*]+",
            "repository", "[^*/]+/.*",
            "workflow_ref", "[^*/]+/.*",
            "sub", "repo:[^*/]+/.*|repository_(owner_)?id:[0-9]+(:.*)?|repository_owner:[^*:]+(:.*)?");

    private RuleCheck() {}

    /** Throws a 400 that names the {@code field}, such as {@code rules[0]}, and its part. */
    static void check(String field, IssuerRule rule, String issuer) {
        String at = field + ".claims";
        Checks.require(
                rule.claims() != null && !rule.claims().isEmpty(),
                at,
                "is required; a rule without claims would trust everyone");
        Checks.require(rule.roles() != null, field + ".roles", "is required");
        Checks.require(rule.claims().size() <= MAX_CLAIMS, at, "must have at most " + MAX_CLAIMS + " entries");
        rule.claims().forEach((name, pattern) -> {
            Checks.text(at, name, ValidText.Kind.NAME);
            Checks.text(at, pattern, ValidText.Kind.URL);
        });
        Checks.require(
                anyClaim(
                        rule,
                        (name, pattern) -> !SAME_FOR_ALL.contains(name)
                                && pattern.codePoints().anyMatch(Character::isLetterOrDigit)),
                at,
                "would trust everyone; give a claim such as sub a value that is more than *");
        Checks.require(
                !issuer.equals(GITHUB)
                        || anyClaim(
                                rule,
                                (name, pattern) ->
                                        GITHUB_OWNER.containsKey(name) && pattern.matches(GITHUB_OWNER.get(name))),
                at,
                "would trust every repository on GitHub; add repository_id or repository_owner_id");
    }

    private static boolean anyClaim(IssuerRule rule, BiPredicate<String, String> narrows) {
        return rule.claims().entrySet().stream()
                .anyMatch(claim ->
                        narrows.test(claim.getKey().replaceFirst("^/([^/]*)(/[0-9]+)?$", "$1"), claim.getValue()));
    }
}
