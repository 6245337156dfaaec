@NullMarked
package com.acme.shop.payments;

import org.jspecify.annotations.NullMarked;
