/** The code of QQL's operators, functions and aggregates, as entries of function tables. */
@NullMarked
package io.pql.engine.language.qql.function;

import org.jspecify.annotations.NullMarked;
