@NullMarked
package com.acme.shop.checkout;

import org.jspecify.annotations.NullMarked;
