package io.pql.engine.store;

/** A log and what it is called. */
public record NamedLog(LogName name, Log log) {}
