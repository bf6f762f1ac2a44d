package dev.flakeid.spring.shop;

import org.springframework.boot.test.autoconfigure.orm.jpa.DataJpaTest;

@DataJpaTest(showSql = false)
class DataJpaBoot3Test extends DataJpaSlice {}
