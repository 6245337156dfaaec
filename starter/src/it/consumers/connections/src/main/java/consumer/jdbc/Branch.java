package consumer.jdbc;

import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
public class Branch {

    private final Accounts accounts;

    Branch(Accounts accounts) {
        this.accounts = accounts;
    }

    @Transactional
    public Account open(String owner) {
        return accounts.save(new Account(null, owner));
    }
}
