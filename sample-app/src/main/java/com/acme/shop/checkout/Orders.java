package com.acme.shop.checkout;

import java.util.UUID;
import org.springframework.data.repository.CrudRepository;

interface Orders extends CrudRepository<Order, UUID> {

    boolean existsByIdAndChargeIdNotNull(UUID id);
}
