testthat::test_check("ruinsim")
