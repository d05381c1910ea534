package io.pql.engine.store;

/**
 * What a log is called.
 *
 * @param full in messages: its file and, inside a zip file, its entry
 * @param base as a schema or an exported file: without directories and extensions
 */
public record LogName(String full, String base) {}
