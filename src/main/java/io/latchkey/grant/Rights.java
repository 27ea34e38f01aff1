package io.latchkey.grant;

import io.latchkey.problem.Problem;
import io.latchkey.wire.Text;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What someone may manage. Paths are those below {@code /admin/v1}.
 *
 * @param isAdministrator whether they have the role {@code Administrator}, which alone may do what could bring more power
 */
public record Rights(boolean isAdministrator, List<GrantTree> grants) {
    public static final Rights NONE = new Rights(false, List.of());
    public static final Rights ALL =
            new Rights(true, List.of(new GrantTree(List.of(new Grant("**", List.of(Permission.values()))))));

    public boolean may(Permission permission, List<String> path, Reach reach) {
        var resource = new ResourcePath(path, null, true);
        return grants.stream().anyMatch(tree -> tree.allows(permission, resource, reach));
    }

    /** Whether any permission is granted anywhere at or below the path. */
    public boolean reaches(List<String> path) {
        return Stream.of(Permission.values()).anyMatch(permission -> may(permission, path, Reach.SOMEWHERE));
    }

    /** Throws a 403 that names the missing grant. */
    public void require(Permission permission, List<String> path, Reach reach) {
        if (!may(permission, path, reach)) {
            throw Problem.forbidden("The token's roles do not grant " + permission.label() + " on "
                            + Text.printable(String.join("/", path), 512) + (reach == Reach.ALL_BELOW ? "/**" : ""))
                    .exception();
        }
    }

    /** For a field that decides what Latchkey calls or runs. One team could otherwise aim its API at another's back end. */
    public void reserveChange(String field, @Nullable Object before, @Nullable Object wanted) {
        if (!isAdministrator && !Objects.equals(before, wanted)) {
            throw Problem.forbidden(field + ": only an Administrator can set this")
                    .at(field)
                    .exception();
        }
    }

    /** Whoever changes the administrators could make themselves one. */
    public void requireAdministratorToChange(List<String> path) {
        if (!isAdministrator && path.size() >= 3 && path.subList(0, 3).equals(List.of("apis", "abl", "admin"))) {
            throw Problem.forbidden("Only an Administrator can change abl/admin")
                    .exception();
        }
    }
}
