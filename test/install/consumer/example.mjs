import * as chai from 'chai';
import * as logs from 'expect-logs';
import logsChai from 'expect-logs/chai';
import pino from 'pino';
import sinon from 'sinon';
import cases from './cases.cjs';

cases(logs, logsChai, chai, sinon, pino);
