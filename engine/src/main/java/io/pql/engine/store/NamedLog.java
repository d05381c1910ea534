package io.pql.engine.store;

/** A log and the name that messages call it by: its file and, inside a zip file, its entry. */
public record NamedLog(String name, Log log) {}
