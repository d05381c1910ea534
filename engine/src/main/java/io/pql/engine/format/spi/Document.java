package io.pql.engine.format.spi;

import java.io.IOException;
import java.io.InputStream;

/** The bytes of one log, without any gzip or zip around them. */
public interface Document {
  /** A new stream from the start, which the caller closes. May be called any number of times. */
  InputStream open() throws IOException;
}
