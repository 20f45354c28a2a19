// Loading this module teaches Node to load Keli and Khepri files. It exports nothing.
export {};
