insert into shelf (label) values ('top');
insert into slot values (1, 1);
