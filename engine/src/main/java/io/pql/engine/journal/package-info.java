/**
 * Replaces and removes several files as one step that survives a crash. Knows nothing of what is in
 * them. The protocol and the journal's format are in docs/delete.md.
 */
@NullMarked
package io.pql.engine.journal;

import org.jspecify.annotations.NullMarked;
