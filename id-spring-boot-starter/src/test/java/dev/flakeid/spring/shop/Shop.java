package dev.flakeid.spring.shop;

import org.springframework.boot.autoconfigure.SpringBootApplication;

/** The application of these tests. It sets no {@code flake.*} property. */
@SpringBootApplication(proxyBeanMethods = false)
public class Shop {}
