package io.latchkey.api;

import io.latchkey.grant.GrantTree;
import io.latchkey.limit.Limit;
import java.util.List;

/** A role as a check needs it. */
public record RoleFacts(long id, String name, GrantTree grants, List<Limit> limits) {}
