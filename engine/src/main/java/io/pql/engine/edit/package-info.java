/** Deleting: what a transaction has removed, and how files are rewritten without it. */
@NullMarked
package io.pql.engine.edit;

import org.jspecify.annotations.NullMarked;
