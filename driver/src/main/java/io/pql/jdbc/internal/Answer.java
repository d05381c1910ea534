package io.pql.jdbc.internal;

import io.pql.engine.Execution;
import io.pql.engine.result.Result;

/** A result, with the statement and the run that it came from. */
record Answer(String statement, Result result, Execution execution) {}
