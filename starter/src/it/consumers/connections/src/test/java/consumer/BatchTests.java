package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.core.step.tasklet.TaskletStep;
import org.springframework.batch.test.MetaDataInstanceFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.transaction.PlatformTransactionManager;

@ModuleTest(BatchTests.Closing.class)
class BatchTests {

    @Test
    void aStepRunsOnAMockRepository(
            @Autowired TaskletStep step, @Autowired JobRepository jobs, @Autowired Ledger ledger) throws Exception {
        var execution = MetaDataInstanceFactory.createStepExecution();

        step.execute(execution);

        assertThat(execution.getFailureExceptions()).isEmpty();
        assertThat(execution.getStatus()).isEqualTo(BatchStatus.COMPLETED);
        assertThat(mockingDetails(jobs).isMock()).isTrue();
        verify(ledger).book("closing");
    }

    @Configuration
    static class Closing {

        @Bean
        TaskletStep close(JobRepository jobs, PlatformTransactionManager transactions, Ledger ledger) {
            return new StepBuilder("close", jobs)
                    .tasklet(
                            (contribution, chunk) -> {
                                ledger.book("closing");
                                // As FINISHED, whose enum is in another package on each Boot line.
                                return null;
                            },
                            transactions)
                    .build();
        }
    }
}
