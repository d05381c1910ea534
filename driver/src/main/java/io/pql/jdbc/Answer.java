package io.pql.jdbc;

import io.pql.engine.EngineException;
import io.pql.engine.Execution;
import io.pql.engine.result.Result;
import java.io.IOException;
import java.sql.SQLException;

/** A result, with the statement and the run that it came from. */
record Answer(String statement, Result result, Execution execution) {
  /** Something that is done with the whole result. */
  interface Pass<T> {
    T run() throws IOException;
  }

  Clock clock() {
    return new Clock(statement, execution);
  }

  <T> T pass(Pass<T> pass) throws SQLException {
    return clock().pass(pass);
  }

  /** Runs passes on a statement's clock. */
  record Clock(String statement, Execution execution) {
    <T> T pass(Pass<T> pass) throws SQLException {
      execution.cancellation().resumeClock();
      try {
        return pass.run();
      } catch (IOException e) {
        throw ErrorCode.translate(EngineException.io("the export failed", e), statement);
      } catch (RuntimeException | VirtualMachineError e) {
        throw ErrorCode.translate(e, statement);
      } finally {
        execution.cancellation().suspendClock();
      }
    }
  }
}
