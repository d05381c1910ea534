/**
 * CSV and TSV files as logs. {@code CsvLogReader} reads a file once, noting what each column holds
 * and chaining the rows of each case in a {@code CaseSpool}; then it hands over case after case.
 */
@NullMarked
package io.pql.engine.format.csv;

import org.jspecify.annotations.NullMarked;
