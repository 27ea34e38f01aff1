package io.latchkey.api;

/** A role as a check needs it. */
public record RoleFacts(long id, String name, GrantTree grants) {}
