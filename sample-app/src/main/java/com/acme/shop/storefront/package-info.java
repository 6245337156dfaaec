@NullMarked
package com.acme.shop.storefront;

import org.jspecify.annotations.NullMarked;
