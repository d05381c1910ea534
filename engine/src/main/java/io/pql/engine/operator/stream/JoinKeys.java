package io.pql.engine.operator.stream;

/**
 * The columns that the rows of one side of a join are matched on.
 *
 * @param matchesNull for each, whether null equals null
 */
public record JoinKeys(int[] columns, boolean[] matchesNull) {}
