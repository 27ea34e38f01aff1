package io.latchkey.legacy.importer;

import io.latchkey.grant.Permission;
import io.latchkey.legacy.export.Export;
import io.latchkey.legacy.export.ExportedRole;
import io.latchkey.legacy.export.ExportedRole.Kind;
import io.latchkey.legacy.export.Inventory;
import io.latchkey.legacy.export.Inventory.ApiFunction;
import io.latchkey.wire.Text;
import java.util.HashSet;
import java.util.Set;

/** Which functions a vendor's role may call, and below which resources a path could call one that it may not. */
final class FunctionAccess {
    /** Functions and procedures are called by GET or POST. */
    static final Set<Permission> CALL = Set.of(Permission.READ, Permission.INSERT);

    private final ExportedRole role;
    private final Set<Permission> onCode;
    private final Set<String> rowsWithForbiddenFunction = new HashSet<>();
    private boolean anyRowMayHaveOne;

    FunctionAccess(ExportedRole role, Inventory inventory) {
        this.role = role;
        onCode = new DataPermissions(role).onEverything();
        onCode.retainAll(CALL);
        boolean unlisted =
                inventory.functions().isEmpty() && !inventory.absent().contains(Kind.FUNCTION);
        anyRowMayHaveOne = unlisted && !(callsAll(role) && onCode.contains(Permission.READ));
        for (ApiFunction function : inventory.functions()) {
            if (!mayExecute(function.name()) || !onCode.contains(Permission.READ)) {
                anyRowMayHaveOne |= !function.understood();
                function.appliesTo().forEach(target -> rowsWithForbiddenFunction.add(bareName(target)));
            }
        }
    }

    static boolean callsAll(ExportedRole role) {
        return role.allFunctions() && !role.visibleOnly().containsKey(Kind.FUNCTION);
    }

    /** Such a role exists to call functions. Any other is held to its table permissions, as its functions were. */
    static boolean hasNoTablePermission(ExportedRole role) {
        return role.tableDefault().isEmpty() && role.entityPermissions().isEmpty();
    }

    boolean mayExecute(String function) {
        Set<String> visible = role.visibleOnly().get(Kind.FUNCTION);
        return role.allFunctions() && (visible == null || visible.contains(function));
    }

    /** For a procedure, or a function on a row. Either could touch any table. */
    Set<Permission> onCode() {
        return Set.copyOf(onCode);
    }

    /** For a function that is called by its name alone. */
    Set<Permission> onFunction(String name) {
        if (!mayExecute(name)) {
            return Set.of();
        }
        return hasNoTablePermission(role) ? CALL : onCode();
    }

    /** Whether a GET below one of this resource's rows could call a function that the role may not. */
    boolean isForbiddenBelow(Export.Resource resource) {
        return anyRowMayHaveOne
                || rowsWithForbiddenFunction.contains(bareName(resource.name()))
                || resource.entities().stream()
                        .map(FunctionAccess::bareName)
                        .anyMatch(rowsWithForbiddenFunction::contains)
                || ((resource.scripted() || resource.entities().isEmpty()) && !rowsWithForbiddenFunction.isEmpty());
    }

    /** {@code v1/Sales.Orders} and {@code main:sales} both give {@code sales}: a match too many only grants less. */
    private static String bareName(String target) {
        String name = target.substring(Math.max(target.lastIndexOf('/'), target.lastIndexOf(':')) + 1);
        int dot = name.indexOf('.');
        return Text.fold(dot < 0 ? name : name.substring(0, dot));
    }
}
