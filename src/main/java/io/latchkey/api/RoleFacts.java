package io.latchkey.api;

import io.latchkey.grant.GrantTree;

/** A role as a check needs it. */
public record RoleFacts(long id, String name, GrantTree grants) {}
