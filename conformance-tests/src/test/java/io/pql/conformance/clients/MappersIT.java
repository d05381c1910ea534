package io.pql.conformance.clients;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.Immutable;
import org.hibernate.cfg.Configuration;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.HashPrefixSqlParser;
import org.jooq.DSLContext;
import org.jooq.Field;
import org.jooq.SQLDialect;
import org.jooq.impl.DSL;
import org.junit.jupiter.api.Test;

/**
 * Libraries that write the SQL themselves. The expected figures were counted in the example's text.
 */
class MappersIT {
  @Entity(name = "events")
  @Immutable
  static class Event {
    @Id
    @Column(name = "event_id")
    long id;

    @Column(name = "\"concept:name\"")
    String activity;

    @Column(name = "trace_id")
    long trace;
  }

  @Test
  void hibernateLoadsEntitiesAndRunsHql() {
    try (SessionFactory sessions =
            new Configuration()
                .addAnnotatedClass(Event.class)
                .setProperty("hibernate.connection.url", Project.URL)
                .setProperty("hibernate.dialect", "org.hibernate.dialect.PostgreSQLDialect")
                .buildSessionFactory();
        Session session = sessions.openSession()) {
      assertThat(session.find(Event.class, 1L).activity).isEqualTo("Register");
      assertThat(
              session
                  .createQuery(
                      "from events e where e.activity like :start order by e.id", Event.class)
                  .setParameter("start", "Decl%")
                  .setFirstResult(1)
                  .setMaxResults(9)
                  .list())
          .hasSize(3);
      assertThat(
              session
                  .createQuery("select count(distinct e.trace) from events e", Long.class)
                  .getSingleResult())
          .isEqualTo(36);
    }
  }

  @Test
  void jooqBuildsQueriesAndPassesPqlOn() throws SQLException {
    try (Connection connection = DriverManager.getConnection(Project.URL + "?shape=flat")) {
      DSLContext jooq = DSL.using(connection, SQLDialect.DEFAULT);
      Field<String> activity = DSL.field(DSL.name("concept:name"), String.class);
      assertThat(
              jooq.select(activity, DSL.count())
                  .from("events")
                  .where(activity.startsWithIgnoreCase("decl"))
                  .groupBy(activity)
                  .orderBy(activity)
                  .limit(5)
                  .fetchMap(activity, DSL.count()))
          .containsExactly(Map.entry("Decline", 4));
      assertThat(jooq.fetch("select t:name where ^e:name = 'Decline'").size()).isEqualTo(4);
    }
  }

  @Test
  void jdbiBindsInSqlAndInPql() {
    try (Handle handle = Jdbi.create(Project.URL + "?shape=flat").open()) {
      assertThat(
              handle
                  .createQuery("SELECT COUNT(*) FROM events WHERE \"concept:name\" = :name")
                  .bind("name", "Decline")
                  .mapTo(int.class)
                  .one())
          .isEqualTo(4);
      handle.setSqlParser(new HashPrefixSqlParser());
      assertThat(
              handle
                  .createQuery("select t:name where ^e:name = #name")
                  .bind("name", "Decline")
                  .mapTo(String.class)
                  .list())
          .hasSize(4);
    }
  }
}
