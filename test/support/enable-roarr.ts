// roarr reads this when it is loaded, and without it makes loggers that do nothing.
process.env.ROARR_LOG = 'true';
