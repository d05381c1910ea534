package io.pql.engine.tables;

import io.pql.engine.analysis.Field;
import io.pql.engine.eval.KeyEncoder;
import io.pql.engine.store.Dataset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Numbers the activities of events that are asked for in ascending order. */
final class Activities {
  private final EventStream events;
  private final KeyEncoder encoder;
  private final List<@Nullable String> names = new ArrayList<>();

  Activities(Dataset data, Field name) {
    events = new EventStream(data, name);
    encoder = new KeyEncoder(data, name);
  }

  int of(int event) {
    int slot = events.slot(event);
    int activity = encoder.keyOf(events.values(), slot);
    while (names.size() <= activity) {
      names.add(null);
    }
    if (names.get(activity) == null && !events.values().isNull(slot)) {
      names.set(activity, events.values().text(slot));
    }
    return activity;
  }

  /** Null for events without a name. */
  @Nullable String name(int activity) {
    return names.get(activity);
  }
}
