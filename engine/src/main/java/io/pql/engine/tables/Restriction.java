package io.pql.engine.tables;

import io.pql.grammar.Operator;
import java.util.List;

/**
 * A comparison of a column with constants, for a scan to apply.
 *
 * @param values one value, or for equality any number of alternatives. A LocalDateTime is compared
 *     with what the clocks of the statement's zone showed.
 */
public record Restriction(int column, Operator operator, List<Object> values) {}
