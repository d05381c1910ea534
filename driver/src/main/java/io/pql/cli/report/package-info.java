/**
 * Pictures of logs: the process map as DOT and SVG, and the report around it. {@code Detail}
 * chooses what a map shows, {@code MapLayout} places it, and {@code MapSvg} draws it.
 */
@NullMarked
package io.pql.cli.report;

import org.jspecify.annotations.NullMarked;
