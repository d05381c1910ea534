package io.pql.engine.openxes;

import static java.util.Objects.requireNonNull;

import io.pql.engine.store.LogHeader;
import io.pql.engine.store.LogSink;
import io.pql.engine.value.Attribute;
import io.pql.engine.value.Kinds;
import io.pql.grammar.Scope;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.deckfour.xes.classification.XEventAttributeClassifier;
import org.deckfour.xes.extension.XExtension;
import org.deckfour.xes.factory.XFactory;
import org.deckfour.xes.factory.XFactoryNaiveImpl;
import org.deckfour.xes.id.XID;
import org.deckfour.xes.model.XAttributable;
import org.deckfour.xes.model.XAttribute;
import org.deckfour.xes.model.XAttributeCollection;
import org.deckfour.xes.model.XLog;

/** Builds an {@code XLog} from a result. */
final class XLogBuilder implements LogSink {
  private final XFactory factory = new XFactoryNaiveImpl();
  private final XLog log = factory.createLog();

  /** The sources' own extension objects. Asking OpenXES for one by its URI could download it. */
  private final Map<String, XExtension> known = new HashMap<>();

  private final Map<String, XExtension> byPrefix = new HashMap<>();

  XLogBuilder(List<? extends XLog> sources) {
    for (XLog source : sources) {
      source
          .getExtensions()
          .forEach(
              extension -> known.put(extension.getPrefix() + " " + extension.getUri(), extension));
    }
  }

  XLog log() {
    return log;
  }

  @Override
  public void startLog(LogHeader header, List<Attribute> attributes) {
    for (LogHeader.Extension declared : header.extensions()) {
      XExtension extension = known.get(declared.prefix() + " " + declared.uri());
      log.getExtensions().add(extension);
      byPrefix.put(declared.prefix(), extension);
    }
    for (LogHeader.Global global : header.globals()) {
      (global.scope() == Scope.TRACE
              ? log.getGlobalTraceAttributes()
              : log.getGlobalEventAttributes())
          .add(convert(global.attribute()));
    }
    for (LogHeader.Classifier classifier : header.classifiers()) {
      log.getClassifiers()
          .add(
              new XEventAttributeClassifier(
                  classifier.name(), classifier.split(key -> false).toArray(String[]::new)));
    }
    withAttributes(log, attributes);
  }

  @Override
  public void startTrace(List<Attribute> attributes) {
    log.add(withAttributes(factory.createTrace(), attributes));
  }

  @Override
  public void event(List<Attribute> attributes) {
    log.get(log.size() - 1).add(withAttributes(factory.createEvent(), attributes));
  }

  @Override
  public void endTrace() {}

  @Override
  public void endLog() {}

  private <T extends XAttributable> T withAttributes(T owner, List<Attribute> attributes) {
    for (Attribute attribute : attributes) {
      owner.getAttributes().put(attribute.key(), convert(attribute));
    }
    return owner;
  }

  private XAttribute convert(Attribute attribute) {
    String key = attribute.key();
    XExtension extension = byPrefix.get(key.substring(0, Math.max(0, key.indexOf(':'))));
    Object value = attribute.value();
    XAttribute converted =
        switch (attribute.kind()) {
          case Kinds.INT ->
              factory.createAttributeDiscrete(key, (Long) requireNonNull(value), extension);
          case Kinds.FLOAT ->
              factory.createAttributeContinuous(
                  key, value == null ? Double.NaN : (Double) value, extension);
          case Kinds.BOOLEAN ->
              factory.createAttributeBoolean(key, (Boolean) requireNonNull(value), extension);
          case Kinds.DATE ->
              factory.createAttributeTimestamp(
                  key, ((Instant) requireNonNull(value)).toEpochMilli(), extension);
          case Kinds.UUID -> factory.createAttributeID(key, XID.parse((String) value), extension);
          case Kinds.LIST -> factory.createAttributeList(key, extension);
          case Kinds.CONTAINER -> factory.createAttributeContainer(key, extension);
          default -> factory.createAttributeLiteral(key, (String) value, extension);
        };
    for (Attribute item : attribute.items()) {
      // As OpenXES's own parser does it.
      XAttribute member = convert(item);
      converted.getAttributes().put(member.getKey(), member);
      ((XAttributeCollection) converted).addToCollection(member);
    }
    return withAttributes(converted, attribute.children());
  }
}
