package io.moduletest.slice;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.infrastructure.InfrastructureTests;
import io.moduletest.testing.Cases;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.ObjectMapper;

/** The tests of a class share the work of parsing, and nothing else. */
class ReplayTests {

    static class Counting implements ImportSelector {
        static int parses;

        @Override
        public String[] selectImports(AnnotationMetadata importing) {
            parses++;
            return new String[0];
        }
    }

    @RestController
    @Import(Counting.class)
    static class UsesMuch {
        @Autowired
        RestClient.Builder client;

        @Autowired
        ObjectMapper mapper;

        @Autowired
        InfrastructureTests.Limits limits;

        @Transactional
        @Cacheable("answers")
        @GetMapping("/")
        public String answer() {
            return "";
        }
    }

    @ModuleTest(value = UsesMuch.class, properties = "limits.size=1")
    static class ManyTestsCase {
        static final Set<Object> instances = Collections.newSetFromMap(new IdentityHashMap<>());

        static int parsesBeforeTheLastThree;

        @RepeatedTest(6)
        void test(
                RepetitionInfo repetition,
                @Autowired ObjectMapper mapper,
                @Autowired InfrastructureTests.Limits limits,
                @Autowired UsesMuch bean) {
            Collections.addAll(instances, mapper, limits, bean);
            // Libraries set system properties when they first load, and that rightly causes a new parse.
            if (repetition.getCurrentRepetition() == 3) {
                parsesBeforeTheLastThree = Counting.parses;
            }
        }
    }

    @Test
    void laterTestsReplayTheDefinitionsAndGetNewBeans() {
        Cases.pass(ManyTestsCase.class);

        assertThat(Counting.parses).isPositive().isEqualTo(ManyTestsCase.parsesBeforeTheLastThree);
        assertThat(ManyTestsCase.instances).hasSize(18);
    }
}
