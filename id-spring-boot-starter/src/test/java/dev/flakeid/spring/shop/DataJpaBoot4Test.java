package dev.flakeid.spring.shop;

import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;

@DataJpaTest(showSql = false)
class DataJpaBoot4Test extends DataJpaSlice {}
