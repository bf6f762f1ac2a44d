package dev.flakeid.hibernate.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flakeid.Flake;
import dev.flakeid.hibernate.FlakeId;
import dev.flakeid.hibernate.Storage;
import dev.flakeid.hibernate.support.OnEveryDatabase;
import dev.flakeid.hibernate.support.SharedUnits;
import dev.flakeid.hibernate.support.Unit;
import dev.flakeid.testing.Engine;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.SecondaryTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hibernate.annotations.Any;
import org.hibernate.annotations.AnyDiscriminatorValue;
import org.hibernate.annotations.AnyKeyJavaClass;
import org.hibernate.annotations.Formula;
import org.hibernate.annotations.JoinFormula;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The rarer ways to refer to a key. A text key shows each, as MariaDB takes no foreign key of another collation. */
class AssociationsTest {
    @RegisterExtension
    static final SharedUnits UNITS =
            new SharedUnits(database -> Unit.of(Team.class, Player.class, Badge.class, Profile.class, Membership.class)
                    .open(database));

    record TeamId(Flake value) implements Serializable {}

    @Embeddable
    static class Rivalry {
        @ManyToOne
        Team rival;
    }

    @Entity(name = "Team")
    @SecondaryTable(name = "team_detail")
    static class Team {
        @Id
        @FlakeId(storage = Storage.TEXT)
        TeamId id;

        @Column(table = "team_detail")
        String motto = "onwards";

        @OneToMany
        @JoinColumn(name = "team_id")
        @OrderColumn
        List<Player> players = new ArrayList<>();

        @OneToOne(mappedBy = "team")
        Profile profile;

        @OneToOne
        @JoinTable(name = "captaincy")
        Player captain;

        @ElementCollection
        Set<TeamId> allies = new HashSet<>();

        @ElementCollection
        Map<Player, Integer> goals = new HashMap<>();

        @Formula("id")
        TeamId computed;

        @ManyToOne
        @JoinFormula("id")
        Team itself;

        Rivalry rivalry = new Rivalry();
    }

    @Entity(name = "Player")
    static class Player {
        @Id
        @FlakeId
        Flake id;

        @OneToOne(mappedBy = "captain")
        Team captainOf;

        TeamId formerTeam;
    }

    @Entity(name = "Profile")
    static class Profile {
        @Id
        TeamId id;

        @MapsId
        @OneToOne
        Team team;
    }

    @Entity(name = "Membership")
    static class Membership implements Serializable {
        @Id
        @ManyToOne
        Team team;

        @Id
        @FlakeId
        Flake serial;
    }

    @Entity(name = "Badge")
    static class Badge {
        @Id
        @FlakeId
        Flake id;

        @Any
        @AnyKeyJavaClass(Flake.class)
        @AnyDiscriminatorValue(discriminator = "player", entity = Player.class)
        @Column(name = "holder_type")
        @JoinColumn(name = "holder_id")
        Object holder;

        List<Flake> earlierHolders;
    }

    @OnEveryDatabase
    void everyKindOfReferenceFollowsTheKey(Engine engine) {
        Unit unit = UNITS.on(engine);
        Team rival = unit.persist(new Team());
        Player player = new Player();
        player.formerTeam = rival.id;
        Team team = new Team();
        team.players.add(player);
        team.captain = player;
        team.allies.add(rival.id);
        team.goals.put(player, 3);
        team.rivalry.rival = rival;
        team.profile = new Profile();
        team.profile.team = team;
        unit.run(session -> List.of(player, team, team.profile).forEach(session::persist));

        unit.run(session -> {
            Team found = session.find(Team.class, team.id);
            assertThat(found.motto).isEqualTo("onwards");
            assertThat(found.players).containsExactly(found.captain);
            assertThat(found.captain.captainOf).isSameAs(found).isSameAs(found.itself);
            assertThat(found.goals).isEqualTo(Map.of(found.captain, 3));
            assertThat(List.of(found.profile.id, found.computed)).containsOnly(team.id);
            assertThat(found.allies).containsExactly(rival.id);
            assertThat(List.of(found.captain.formerTeam, found.rivalry.rival.id))
                    .containsOnly(rival.id);
        });
        assertThat(unit.database().column("select count(*) from player join team on former_team = team.id"))
                .containsExactly("1");
    }

    @OnEveryDatabase
    void aKeyOfSeveralAttributesIsGeneratedOnce(Engine engine) {
        Unit unit = UNITS.on(engine);
        Membership membership = new Membership();
        Flake atPersist = unit.get(session -> {
            membership.team = new Team();
            session.persist(membership.team);
            session.persist(membership);
            return membership.serial;
        });

        assertThat(membership.serial).isNotNull().isEqualTo(atPersist);
        assertThat(unit.list("select serial from Membership")).containsExactly(atPersist);
    }

    @OnEveryDatabase
    void anAnyReferenceAndAListInOneColumn(Engine engine) {
        Unit unit = UNITS.on(engine);
        Player player = unit.persist(new Player());
        Badge badge = new Badge();
        badge.holder = player;
        badge.earlierHolders = List.of(player.id, Flake.of(42));
        unit.persist(badge);

        Badge found = unit.find(Badge.class, badge.id);
        assertThat(((Player) found.holder).id).isEqualTo(player.id);
        assertThat(found.earlierHolders).isEqualTo(badge.earlierHolders);
    }
}
